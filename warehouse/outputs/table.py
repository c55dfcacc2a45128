"""A table of text, and how its figures are written."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_NUMBER = re.compile(r"[-+±]?[\d.,]+%?[*~]?( |$)|-$")
_MARKS = {"linked": "*", "estimate": "~"}
_MEANINGS = {"*": "* linked from another kind of input", "~": "~ estimated from outside the survey"}
NOT_KNOWN = "-"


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


def number(value: float | None, spec: str = ".2f") -> str:
    """With no sign on a zero."""
    text = "" if value is None else format(value, spec)
    return text.lstrip("+-") if text and not float(text.replace(",", "")) else text


class Marks:
    """Marks figures by their evidence, and remembers which marks need a key."""

    def __init__(self) -> None:
        self._used: set[str] = set()

    def on(self, text: str, evidence: str | None) -> str:
        mark = _MARKS.get(evidence or "", "") if text else ""
        self._used.add(mark)
        return text + mark

    @property
    def key(self) -> str:
        return "; ".join(meaning for mark, meaning in _MEANINGS.items() if mark in self._used)
