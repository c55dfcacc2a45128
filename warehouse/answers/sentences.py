"""Pieces of the findings, shared by the terminal and the report."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from loaders.observations.names import listed

# Less than this prints as 0.00.
NEGLIGIBLE = 0.005


def component_name(name: str) -> str:
    return "Unexplained" if name == "fecundity" else name.capitalize()


def contraceptive_name(name: str) -> str:
    return name.replace("_", " ").capitalize().replace("Iud", "IUD")


def rose_or_fell(births: float) -> str:
    if abs(births) < NEGLIGIBLE:
        return "did not change"
    return f"{'fell' if births < 0 else 'rose'} by {abs(births):.2f} births"


def tfr_text(tfr: float) -> str:
    """Surveys publish one decimal. A second is shown only where the figure has it."""
    return f"{tfr:.2f}".removesuffix("0")


def whole_percent(percent: float) -> int:
    """A half goes up, as in a survey's report. Python would make 62.5 into 62."""
    return math.floor(round(percent, 9) + 0.5)


def main_cause(parts: Mapping[str, float], total: float, unexplained: float = 0) -> str | None:
    """The determinant that did most towards a change or a gap.

    There is none if the unexplained part outweighs it, or is larger than the whole.
    """
    if not parts or abs(total) < NEGLIGIBLE or abs(unexplained) > abs(total):
        return None
    sign = 1 if total > 0 else -1
    main = max(parts, key=lambda name: sign * parts[name])
    return main if sign * parts[main] > max(abs(unexplained), NEGLIGIBLE) else None


def largest_parts(
    parts: Mapping[str, float], total: float, unexplained: float | None, what: str
) -> str:
    """What brought a change or a gap about, what opposed it, and what the indices leave."""
    sizable = {name: births for name, births in parts.items() if abs(births) >= NEGLIGIBLE}
    by_size = sorted(sizable, key=lambda name: -abs(sizable[name]))
    figures = listed(f"{name} {sizable[name]:+.2f}" for name in by_size)
    rest = "" if unexplained is None else f" The indices leave {unexplained:+.2f} unexplained."
    main = main_cause(parts, total, unexplained or 0)
    if not sizable:
        return f"No index that is known made a difference.{rest}"
    if abs(total) < NEGLIGIBLE:
        return f"The parts offset each other: {figures}.{rest}"
    if main is None:
        return f"The indices do not explain this {what}. They give {figures}.{rest}"
    if len(parts) == 1:
        only = f"{main.capitalize()}, the only determinant that is known,"
        return f"{only} accounts for {parts[main]:+.2f}.{rest}"
    against = min(parts, key=lambda name: parts[name] * total)
    did = "mattered most"
    if abs(parts[against]) > abs(parts[main]):
        did = "did most to bring that about"
    sentence = f"{main.capitalize()} {did} ({parts[main]:+.2f})"
    if against in sizable and parts[against] * total < 0:
        sentence += f", and {against} worked the other way ({parts[against]:+.2f})"
    return f"{sentence}.{rest}"


def not_measured(names: Sequence[str]) -> str:
    verb = "was" if len(names) == 1 else "were"
    return f"{listed(names).capitalize()} {verb} not measured"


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
