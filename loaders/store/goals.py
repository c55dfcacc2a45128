"""A plan's goals, as a user types them and as they are saved."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from loaders.cells.numbers import parse_number
from loaders.errors import BadValue, quoted
from loaders.observations.vocabulary import parse_contraceptive, range_problem

LAST_YEAR = 2100
Given = Mapping[Any, Any] | Iterable[str]
_EXAMPLES = {"tfr": "2035=2.1", "cpr": "2035=70", "mix": "2035:implant=20"}
# Shares that were each rounded may miss 100 by this much.
_MIX_TOLERANCE = 0.5


class Goals(NamedTuple):
    """By year. A mix is in percent of users."""

    tfr: dict[int, float]
    cpr: dict[int, float]
    mix: dict[int, dict[str, float]]

    def __str__(self) -> str:
        texts = (
            f"{kind} {text}" for kind, goals in self._asdict().items() for text in _texts(goals)
        )
        return ", ".join(texts)


def _texts(given: Given) -> Iterator[str]:
    if not isinstance(given, Mapping):
        yield from [given] if isinstance(given, str) else given
        return
    for year, value in given.items():
        if isinstance(value, Mapping):
            yield from (f"{year}:{text}" for text in _texts(value))
        else:
            yield f"{year}={str(value).removesuffix('.0')}"


def _parse(kind: str, given: Given) -> dict[tuple[int, str], float]:
    goals: dict[tuple[int, str], float] = {}
    for text in _texts(given):
        match = re.fullmatch(r"\s*(\d{4})\s*(?::([^=]+))?=(.+)", text)
        number = parse_number(match[3].strip()) if match else None
        if not match or not number or math.isnan(number.value) or bool(match[2]) != (kind == "mix"):
            raise BadValue(
                f"{quoted(text)} is not a goal. Write it like --{kind} {_EXAMPLES[kind]}."
            )
        key, value = (int(match[1]), parse_contraceptive(match[2] or "")), number.value
        problem = range_problem(
            {"tfr": "tfr", "cpr": "cpr_percent"}.get(kind, "method_share_percent"), value
        )
        if key[0] > LAST_YEAR:
            problem = f"a plan ends by {LAST_YEAR}."
        elif kind == "tfr" and (number.is_percent or not value):
            problem = "a TFR is a number of births above 0."
        elif kind == "cpr" and 0 < value <= 1 and not number.is_percent:
            problem = (
                f"prevalence is in percent. Write {100 * value:g}, or {value:g}% if that is meant."
            )
        elif key[1].startswith("any_"):
            problem = f"{key[1]} is a total. Name each contraceptive."
        elif goals.setdefault(key, value) != value:
            problem = f"it contradicts the goal of {goals[key]:g} for the same year."
        if problem:
            raise BadValue(f"--{kind} {quoted(text)}: {problem}")
    return dict(sorted(goals.items()))


def parse_goals(tfr: Given = (), cpr: Given = (), mix: Given = ()) -> Goals:
    """Read texts like '2035=2.1' and '2035:pill=40', or mappings by year."""
    mixes = defaultdict[int, dict[str, float]](dict)
    for (year, contraceptive), share in _parse("mix", mix).items():
        mixes[year][contraceptive] = share
    for year, shares in mixes.items():
        if abs((total := sum(shares.values())) - 100) > _MIX_TOLERANCE:
            raise BadValue(
                f"The mix for {year} adds up to {total:g}%, not 100%. Give every contraceptive's "
                f"share of users, with any rest as --mix {year}:other=PERCENT."
            )
    tfrs, cprs = (
        {year: value for (year, _), value in _parse(*one).items()}
        for one in (("tfr", tfr), ("cpr", cpr))
    )
    return Goals(tfrs, cprs, dict(mixes))


def saved_goals(text: str) -> Goals:
    """The goals that `str` wrote."""
    tfr, cpr, mix = (re.findall(rf"{kind} ([^,]+)", text) for kind in Goals._fields)
    return parse_goals(tfr, [f"{goal}%" for goal in cpr], mix)
