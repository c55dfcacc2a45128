"""Numbers as people type them: 62.4, 62,4, 62.4%, (62.4), and the marks for a missing one."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from loaders.errors import BadValue, quoted
from loaders.observations.names import FOOTNOTE_MARK

MISSING = frozenset(
    {
        "",
        "na",
        "n/a",
        "n.a.",
        "#n/a",
        "nan",
        "null",
        "-",
        "--",
        "–",
        "—",
        "*",
        ".",
        "..",
        "...",
        "…",
    }
)
_NUMBER = re.compile(r"([-+−]?)(\d*)(?:([.,٫])(\d*))?(?:[eE]([-+]?\d{1,2}))? ?(%?)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[.,' ’]\d{3})+")


class Number(NamedTuple):
    value: float
    rounding_error: float = math.nan
    is_percent: bool = False
    is_bracketed: bool = False
    has_point: bool = False
    has_comma: bool = False
    # '1,234' and '1.234' are decimals or thousands, and only the rest of the file can tell.
    may_be_thousands: bool = False


def parse_number(text: str) -> Number:
    """A missing value gives NaN."""
    if text.casefold() in MISSING:
        return Number(math.nan)
    bare = text.removeprefix("'")
    if not bare[-1:].isdecimal():
        bare = FOOTNOTE_MARK.sub("", bare)
    is_bracketed = bare[:1] + bare.removesuffix("%")[-1:] in ("()", "[]")
    match = _NUMBER.fullmatch(re.sub(r"[()\[\] ]", "", bare) if is_bracketed else bare)
    if not match or not (match[2] or match[4]):
        raise BadValue(f"{quoted(text)} is not a number.")
    sign, whole, mark, decimals, exponent, percent = match.groups("")
    value = float(f"{whole}.{decimals}e{exponent or 0}")
    return Number(
        -value if sign in ("-", "−") and value else value,
        0.5 * 10.0 ** (int(exponent or 0) - len(decimals)),
        bool(percent),
        is_bracketed,
        mark == ".",
        mark == ",",
        len(decimals) == 3 and 1 <= value < 1000,
    )


def is_number(text: str) -> bool:
    """Whether a cell holds a figure, with or without marks between its thousands."""
    try:
        return not math.isnan(parse_number(text).value)
    except BadValue:
        return bool(re.fullmatch(r"[\d.,]+", text))


def parse_count(text: str) -> Number:
    """A whole number, in which 16,616 and 16.616 can only mean thousands."""
    number = parse_number(re.sub(r"\D", "", text) if _THOUSANDS.fullmatch(text) else text)
    if not math.isnan(number.value) and (not 0 <= number.value < 2**31 or number.value % 1):
        raise BadValue(f"{quoted(text)} is not a count.")
    return number


def decimal_mark(texts: Iterable[str]) -> str:
    """The one mark that a column's numbers show to be decimal, or '' if they do not settle it."""
    marks = set[str]()
    for text in texts:
        digits = re.sub(r"[^\d.,]", "", text)
        found = re.findall(r"[.,]", digits)
        if len(found) > 1 and len(set(found)) == 1:
            marks.add("." if found[0] == "," else ",")
        elif found and not _THOUSANDS.fullmatch(digits):
            marks.add(found[-1])
    return marks.pop() if len(marks) == 1 else ""


def parse_large(text: str, mark: str) -> float:
    """A number that may have its thousands set apart, in a column whose decimal mark is `mark`."""
    match = re.fullmatch(r"([-+−]?)([1-9]\d{0,2}([.,' ’])\d{3}(?:\3\d{3})*)([.,]\d*)?", text)
    if not match or match[3] == mark or (match[4] or "")[:1] == match[3]:
        return parse_number(text).value
    if not mark and match[3] in ".," and not match[4] and match[2].count(match[3]) == 1:
        raise BadValue(
            f"{quoted(text)} may have decimals or thousands. Write it with no separator of "
            "thousands, or with a fourth decimal."
        )
    return parse_number(match[1] + match[2].replace(match[3], "") + (match[4] or "")).value
