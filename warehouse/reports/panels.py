"""The page's store of panels. Each panel, chart and citation is held once."""

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from warehouse.render.answer import Answer
from warehouse.render.topics import Sentence, Topic, not_about, only_about
from warehouse.database.reading import Row
from warehouse.render.charts.style import Figure, specification


class Slot(NamedTuple):
    """A place on the page, and the panels that its reader can choose from, by name."""

    choices: Sequence[tuple[str, int]]
    control: str = ""
    label: str = ""


class Chapter(NamedTuple):
    title: str
    # It explains the terms that the chapter is the first to use.
    introduction: str
    slots: Sequence[Slot]
    is_folded: bool = False


def only(panel: int) -> Slot:
    return Slot([("", panel)])


def plain(answer: Answer) -> list[str]:
    return not_about(answer.findings, Topic.DETAIL)


class Panels:
    """`origin` says in a few words where the country's figures are from."""

    def __init__(self, origin: str) -> None:
        self.origin = origin
        self.panels: list[Row] = []
        self.datasets: dict[str, Any] = {}
        self._specifications: dict[str, int] = {}
        self._citations: dict[str, int] = {}

    def cite(self, sentences: Iterable[str]) -> list[int]:
        """The numbers of the citations among some sentences."""
        texts = (s.lead for s in only_about(sentences, Topic.CITATION) if isinstance(s, Sentence))
        return sorted(
            {self._citations.setdefault(text, len(self._citations) + 1) for text in texts}
        )

    def add(self, figure: Figure, answer: Answer, lead: Iterable[str] = (), **more: Any) -> int:
        spec = json.dumps(specification(figure))
        self.panels.append(
            {
                "title": figure.title,
                "lead": " ".join(filter(None, (*lead, figure.key))),
                "spec": self._specifications.setdefault(spec, len(self._specifications)),
                "rows": [{k: v for k, v in r.items() if v is not None} for r in figure.dataset],
                "columns": figure.columns,
                "origin": self.origin,
                "citations": self.cite(answer.caveats),
                "credits": only_about(answer.caveats, Topic.CREDIT),
                "notes": [
                    *not_about(answer.caveats, Topic.CITATION, Topic.CREDIT),
                    f"In the warehouse: {answer.title}.",
                ],
                **more,
            }
        )
        return len(self.panels) - 1

    def contents(self) -> Row:
        return {
            "panels": self.panels,
            "datasets": self.datasets,
            "specifications": list(map(json.loads, self._specifications)),
            "citations": list(self._citations),
        }
