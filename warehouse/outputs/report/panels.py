"""The page's store of panels. Each panel, chart and note is held once, however often it shows."""

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from warehouse.answers.answer import Answer
from warehouse.answers.topics import Topic, only_about
from warehouse.database.reading import Row
from warehouse.outputs.charts.style import Figure, specification

Pair = tuple[str, str]


def pair_of(row: Row) -> Pair:
    return row["source"], row.get("method") or ""


class Slot(NamedTuple):
    """A place on the page, and the panels that its reader can choose from."""

    # Each one's name, its index among the panels, and why it is of another source, if it is.
    choices: Sequence[tuple[str, int, str]]
    control: str = ""
    label: str = ""


def only(panel: int, why: str = "") -> Slot:
    return Slot([("", panel, why)])


class Panels:
    def __init__(self) -> None:
        self.panels: list[Row] = []
        self.datasets: dict[str, Any] = {}
        self._specifications: dict[str, int] = {}
        self._notes: dict[str, int] = {}

    def add(self, figure: Figure, answer: Answer, lead: Iterable[str] = (), **more: Any) -> int:
        """What is said of a whole source goes to the notes at the end of the page."""
        notes = only_about(answer.caveats, Topic.SOURCE_CAVEAT, Topic.CITATION)
        spec = json.dumps(specification(figure))
        self.panels.append(
            {
                "title": figure.title,
                "subject": answer.title,
                "lead": " ".join(filter(None, (*lead, figure.key))),
                "spec": self._specifications.setdefault(spec, len(self._specifications)),
                "rows": [{k: v for k, v in r.items() if v is not None} for r in figure.dataset],
                "columns": figure.columns,
                "caveats": [caveat for caveat in answer.caveats if caveat not in notes],
                "credits": only_about(answer.caveats, Topic.CREDIT),
                "notes": [self._notes.setdefault(note, len(self._notes)) for note in notes],
                **more,
            }
        )
        return len(self.panels) - 1

    def contents(self) -> Row:
        return {
            "panels": self.panels,
            "datasets": self.datasets,
            "specifications": list(map(json.loads, self._specifications)),
            "notes": list(self._notes),
        }
