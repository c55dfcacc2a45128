"""What an operation gives back: a result, the words that go with it, and how to show it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from warehouse.database.reading import Row
from warehouse.render.table import Table, plain_cell
from warehouse.render.topics import Topic, cited_sources, not_about, only_about

if TYPE_CHECKING:
    import pandas as pd

    from warehouse.render.charts.style import Figure

R = TypeVar("R")
_NOT_A_NUMBER = re.compile(
    r"^(is|has|uses|needs)_|^(age|phase|model|lever|replaces|complete|detail|unit|scenario|settings|kind|step)$"
    r"|(source|method|country|iso3|dimension|subgroup|region|survey_id|label|derivation|warning"
    r"|caveat|reason|missing|basis|measure|rule|citation|description|contraceptive|route|evidence|parts)$"
)


class View(NamedTuple, Generic[R]):
    """How one question's result becomes rows, tables and a chart."""

    # The module in `warehouse.questions` that has this view, or '' for a listing.
    name: str
    rows: Callable[[R], list[Row]]
    # The inverse, for a chart or a table of a DataFrame.
    of_rows: Callable[[list[Row]], R]
    # The first is the short answer's, if the second argument is true.
    tables: Callable[[R, bool], Iterable[Table]]
    figure: Callable[[R], "Figure"] | None = None
    has_short_answer: bool = True


def chart_in(package: str) -> Callable[[Any], "Figure"]:
    """The function `figure` of a question's module `chart`, which is slow to import."""

    def figure(result: object) -> "Figure":
        drawn: Figure = import_module(f"{package}.chart").figure(result)
        return drawn

    return figure


class ShortAnswer(NamedTuple):
    """The finding, one table, the caveats that matter, and one line of sources."""

    finding: str
    table: Table
    caveats: list[str]
    sources: str


@dataclass
class Answer(Generic[R]):
    result: R
    view: View[R]
    title: str = ""
    # What the result shows, in sentences.
    findings: list[str] = field(default_factory=list)
    # What must be quoted with the figures: their source and their limits.
    caveats: list[str] = field(default_factory=list)
    # What the user should know of this run, such as the source that was chosen for them.
    notes: list[str] = field(default_factory=list)
    method: str = ""
    # Needed only where there can be no row to take them from.
    keys: Sequence[str] = ()
    # The keys that hold numbers, where their names cannot tell.
    numbers: set[str] | None = None

    @cached_property
    def rows(self) -> list[Row]:
        return self.view.rows(self.result)

    @property
    def columns(self) -> list[str]:
        return list(self.rows[0] if self.rows else self.keys)

    def tables(self) -> list[Table]:
        """In full. The first names the source and the method."""
        tables = [table for table in self.view.tables(self.result, False) if table.header]
        if tables and self.view.has_short_answer:
            tables[0] = tables[0]._replace(title=f"{tables[0].title}: {self.title}".lstrip(": "))
        return tables

    def short(self) -> ShortAnswer | None:
        if not self.view.has_short_answer:
            return None
        sources = cited_sources(self.caveats)
        line = f"Source{'s' if sources[1:] else ''}: {listed(sources, 4)}"
        return ShortAnswer(
            " ".join(not_about(self.findings, Topic.DETAIL)),
            next(iter(self.view.tables(self.result, True))),
            only_about(self.caveats, Topic.LIMIT),
            f"{line}; method {self.method}." if self.method else f"{line}.",
        )

    def figure(self) -> "Figure":
        if self.view.figure is None:
            raise WarehouseError(
                "A chart is of the rows of show, decompose, compare, trend, target, simulate, "
                "plan or verify, with their `attrs`."
            )
        return self.view.figure(self.result)

    def frame(self) -> "pd.DataFrame":
        """The rows, with the words in `attrs`."""
        import pandas as pd

        frame = pd.DataFrame(self.rows, columns=self.columns)
        empty = [name for name in self.columns if all(row[name] is None for row in self.rows)]
        numbers = self.numbers
        if numbers is None:
            numbers = {name for name in empty if not _NOT_A_NUMBER.search(name)}
        frame = frame.astype({name: float for name in empty if name in numbers})
        words = {"findings": self.findings, "caveats": self.caveats, "notes": self.notes}
        plain = {name: list(map(str, sentences)) for name, sentences in words.items()}
        frame.attrs.update(title=self.title, question=self.view.name, **plain)
        frame.attrs.update(rows=len(frame), columns=self.columns)
        return frame


Listing = Answer[list[Row]]


def listing(
    rows: list[Row],
    title: str = "",
    *,
    findings: Iterable[str] = (),
    caveats: Iterable[str] = (),
    notes: Iterable[str] = (),
    keys: Sequence[str] = (),
    tables: Sequence[Table] | None = None,
) -> Listing:
    """An answer that is only its rows. Unless `tables` are given, it is shown with every column."""

    def shown(result: list[Row], is_short: bool) -> Sequence[Table]:
        if tables is not None:
            return tables
        cells = [list(map(plain_cell, row.values())) for row in result]
        return [Table(title, list(result[0] if result else keys), cells)]

    view = View[list[Row]]("", list, list, shown, has_short_answer=False)
    return Answer(rows, view, title, list(findings), list(caveats), list(notes), keys=keys)
