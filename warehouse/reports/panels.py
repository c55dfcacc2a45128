"""The page's store of panels. Each panel, chart and citation is held once."""

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from warehouse.database.reading import Row
from warehouse.render.answer import Answer
from warehouse.render.charts.style import Figure, specification
from warehouse.render.topics import Sentence, Topic, not_about, only_about


class Slot(NamedTuple):
    """A place on the page, and the panels that its reader can choose from, by name."""

    choices: Sequence[tuple[str, int]]
    control: str = ""
    label: str = ""
    # If each choice is a period, named 'from to': the year and the label of each survey.
    surveys: Sequence[tuple[int, str]] = ()


class Chapter(NamedTuple):
    title: str
    # It explains the terms that the chapter is the first to use.
    introduction: str
    slots: Sequence[Slot]
    is_folded: bool = False


def only(panel: int) -> Slot:
    return Slot([("", panel)])


def plain(answer: Answer[Any]) -> list[str]:
    """The findings of the short answer."""
    return not_about(answer.findings, Topic.DETAIL)


class Panels:
    """`origin` says in a few words where the country's figures are from."""

    def __init__(self, origin: str) -> None:
        self.origin = origin
        self.panels: list[Row] = []
        self.datasets: dict[str, Any] = {}
        self._specifications: dict[str, int] = {}
        self._citations: dict[str, int] = {}
        self._last_chart: tuple[object, int] = (None, 0)

    def cite(self, sentences: Iterable[str]) -> list[int]:
        """The numbers of the citations among some sentences."""
        texts = (s.lead for s in only_about(sentences, Topic.CITATION) if isinstance(s, Sentence))
        return sorted(
            {self._citations.setdefault(text, len(self._citations) + 1) for text in texts}
        )

    def _specification(self, figure: Figure) -> int:
        """Making one is slow, and a run of panels may share their chart."""
        if figure.chart is not self._last_chart[0]:
            text = json.dumps(specification(figure))
            number = self._specifications.setdefault(text, len(self._specifications))
            self._last_chart = figure.chart, number
        return self._last_chart[1]

    def add(
        self, figure: Figure, answer: Answer[Any], lead: Iterable[str] = (), **more: Any
    ) -> int:
        """The answer's limits stay in view, as in the terminal. Its other caveats are folded."""
        notes = not_about(answer.caveats, Topic.CITATION, Topic.CREDIT, Topic.LIMIT)
        self.panels.append(
            {
                "title": figure.title,
                "lead": " ".join(filter(None, (*lead, figure.key))),
                "spec": self._specification(figure),
                "rows": [{k: v for k, v in r.items() if v is not None} for r in figure.dataset],
                "columns": figure.columns,
                "marks": figure.marks,
                "limits": only_about(answer.caveats, Topic.LIMIT),
                "origin": self.origin,
                "citations": self.cite(answer.caveats),
                "credits": only_about(answer.caveats, Topic.CREDIT),
                "notes": [*notes, f"In the warehouse: {answer.title}."],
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
