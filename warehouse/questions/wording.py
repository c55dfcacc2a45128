"""Pieces of sentences that several questions use."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from loaders.observations.names import listed
from warehouse.render.table import number

# Less than this prints as 0.00.
NEGLIGIBLE = 0.005


def contraceptive_name(name: str) -> str:
    return name.replace("_", " ").capitalize().replace("Iud", "IUD")


def signed(births: float) -> str:
    return number(births, "+.2f")


def rose_or_fell(births: float) -> str:
    if abs(births) < NEGLIGIBLE:
        return "did not change"
    return f"{'fell' if births < 0 else 'rose'} by {abs(births):.2f} births"


def tfr_text(tfr: float) -> str:
    """Surveys publish one decimal. A second is shown only where the figure has it."""
    return f"{tfr:.2f}".removesuffix("0")


def tfr_spec(values: Iterable[float | None]) -> str:
    """For a column of TFRs: one decimal, unless some have a second."""
    return ".2f" if any(v and abs(v - round(v, 1)) >= NEGLIGIBLE for v in values) else ".1f"


def whole_percent(percent: float) -> int:
    """A half goes up, as in a survey's report. Python would make 62.5 into 62."""
    return math.floor(round(percent, 9) + 0.5)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def possessive(name: str) -> str:
    return f"{name}'" if name.endswith("s") else f"{name}'s"


def is_or_are(names: Sequence[object]) -> str:
    return "is" if len(names) == 1 else "are"


def most_often(leaders: Sequence[str | None]) -> str:
    """From the main determinant of each subgroup, or None where none can be called that."""
    named = [leader for leader in leaders if leader]
    if not named:
        return f"no determinant can be called the main one in any of {len(leaders)} subgroups."
    leader = max(named, key=named.count)
    sentence = f"{leader} mattered most in {named.count(leader)} of {len(leaders)} subgroups."
    if unclear := len(leaders) - len(named):
        sentence += f" In {unclear}, none can be called the main one."
    return sentence


def filled_in(used: str, asked: str) -> str | None:
    if used == asked:
        return None
    return f"shown under method {used}, for want of the duration that {asked} needs."


def grouped(remarks: Iterable[tuple[str, str | None]]) -> list[str]:
    """Each distinct remark once, after the names of the rows that it is about."""
    names = defaultdict(list)
    for name, remark in remarks:
        if remark:
            names[remark].append(name)
    return [f"{listed(found)}: {remark}" for remark, found in names.items()]
