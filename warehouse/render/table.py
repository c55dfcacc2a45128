"""A table of text, and how its figures are written."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, Literal, NamedTuple, TypeVar

T = TypeVar("T")
# Standard errors either side of a 95% interval.
INTERVAL_WIDTH = 1.96
NOT_KNOWN = "-"
_NUMBER = re.compile(r"[-+±]?[\d.,]+%?[*~]?( |$)|-$")
_MARKED = re.compile(r"[-+−]?[\d.,]+([*~])")
_MARKS = {"linked": "*", "estimate": "~"}
_MEANINGS = {"*": "* linked from another kind of input", "~": "~ estimated from outside the survey"}


class Whole(str):
    """A cell that is never wrapped, since it is there to be copied."""


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    # What its marks mean.
    key: str = ""

    def is_number(self, column: int) -> bool:
        return column > 0 and all(_NUMBER.match(row[column]) for row in self.rows if row[column])


class Column(NamedTuple, Generic[T]):
    """The short and the detailed table share a list of these. One may be `only` in either."""

    heading: str
    cell: Callable[[T], str]
    only: Literal["short", "details", ""] = ""


def number(value: float | None, spec: str = ".2f") -> str:
    """With no sign on a zero."""
    text = "" if value is None else format(value, spec)
    return text.lstrip("+-") if text and not float(text.replace(",", "")) else text


def interval(value: float | None, error: float | None, spec: str = "+.2f") -> str:
    if value is None or error is None:
        return ""
    return " to ".join(number(value + side * INTERVAL_WIDTH * error, spec) for side in (-1, 1))


def margin(error: float | None, spec: str = ".2f") -> str:
    """Half of a 95% interval."""
    return f"±{INTERVAL_WIDTH * error:{spec}}" if error else ""


def marked(figure: str, evidence: str | None) -> str:
    return figure + _MARKS.get(evidence or "", "") if figure else ""


def key_to_marks(figures: Iterable[str]) -> str:
    used = {found[1] for figure in figures if (found := _MARKED.match(figure))}
    return "; ".join(meaning for mark, meaning in _MEANINGS.items() if mark in used)


def tabulate(
    title: str, columns: Iterable[Column[T]], items: Sequence[T], is_short: bool = False
) -> Table:
    """A row for each item. A column with nothing known in it is left out."""
    header, filled = [], []
    for column in columns:
        if column.only not in ("", "short" if is_short else "details"):
            continue
        cells = [column.cell(item) for item in items]
        if any(cell not in ("", NOT_KNOWN) for cell in cells):
            header.append(column.heading)
            filled.append(cells)
    key = key_to_marks(cell for cells in filled[1:] for cell in cells)
    return Table(title, header, list(zip(*filled, strict=True)), key)


def plain_cell(value: object) -> str:
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)


def keyed(heading: str, key: str, spec: str = "") -> Column[dict[str, Any]]:
    """A column of a listing, whose rows are its query's."""
    return Column(heading, lambda row: number(row[key], spec) if spec else plain_cell(row[key]))
