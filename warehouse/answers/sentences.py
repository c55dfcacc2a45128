"""Pieces of the findings, shared by the terminal and the report."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any


def listed(items: Iterable[str], most: int = 8) -> str:
    """'a, b and c', cut short if there are many."""
    names = list(dict.fromkeys(items))
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1} others"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def component_name(name: str) -> str:
    return "Unexplained" if name == "fecundity" else name.capitalize()


def rose_or_fell(births: float) -> str:
    if abs(births) < 0.005:
        return "did not change"
    return f"{'fell' if births < 0 else 'rose'} by {abs(births):.2f} births"


def largest_parts(parts: Mapping[str, float], total: float) -> str:
    """Which determinant did most to bring about a change or a gap, and which most opposed it."""
    sign = 1 if total > 0 else -1
    ranked = sorted(parts, key=lambda name: -sign * parts[name])
    main, against = ranked[0], ranked[-1]
    if max(map(abs, parts.values())) < 0.005:
        return "No determinant made a difference."
    if sign * parts[main] < 0.005:
        return f"The determinants all worked the other way, {against} most ({parts[against]:+.2f})."
    sentence = f"{main.capitalize()} mattered most ({parts[main]:+.2f})"
    if sign * parts[against] <= -0.005:
        if abs(parts[against]) > abs(parts[main]):
            sentence = sentence.replace("mattered most", "did most to bring that about")
        sentence += f", and {against} worked the other way ({parts[against]:+.2f})"
    return f"{sentence}."


def most_often(leaders: Sequence[str]) -> str:
    """From the determinant that mattered most in each subgroup."""
    leader = max(leaders, key=leaders.count)
    return f"{leader} mattered most in {leaders.count(leader)} of {len(leaders)} subgroups."


def poor_fit(row: Mapping[str, Any]) -> str | None:
    """A remark on indices that fall far short of the observed TFR."""
    if not row["tfr_predicted"] or row["tfr_predicted"] >= 2 / 3 * (row["tfr_observed"] or 0):
        return None
    return (
        "The model predicts under two thirds of the observed TFR, so its parts are unreliable. "
        "The usual cause is births outside marriage, which make Cm too low."
    )


def grouped(remarks: Iterable[tuple[str, str | None]]) -> list[str]:
    """Each distinct remark once, after the names of the rows that it is about."""
    names = defaultdict(list)
    for name, remark in remarks:
        if remark:
            names[remark].append(name)
    return [f"{listed(found)}: {remark}" for remark, found in names.items()]
