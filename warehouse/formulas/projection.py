"""One step of a cohort-component projection. Lists run by five-year age group; the last is open."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

STEP = 5
BySex = Mapping[str, Sequence[float]]


class Rates(NamedTuple):
    """For the five years of a step."""

    # Into each age group, as `life_table.survival_ratios` gives them.
    survival: BySex
    migrants: BySex
    # Births a year per woman.
    fertility: Sequence[float]
    sex_ratio: float


class Step(NamedTuple):
    population: BySex
    births: float
    deaths: float
    net_migrants: float


def _half(people: Sequence[float], migrants: Sequence[float]) -> list[float]:
    """No more can leave than are there."""
    return [max(net / 2, -count) for count, net in zip(people, migrants, strict=True)]


def _plus(people: Sequence[float], more: Sequence[float]) -> list[float]:
    return [count + added for count, added in zip(people, more, strict=True)]


def advance(population: BySex, rates: Rates) -> Step:
    """Half the migrants come first and half last, as in Preston, Heuveline and Guillot, ch. 6.

    With women alone, births are of both sexes all the same, and only the girls are followed.
    """
    starts, ends, deaths, moved = {}, {}, 0.0, 0.0
    for sex, people in population.items():
        early = _half(people, rates.migrants[sex])
        start = starts[sex] = _plus(people, early)
        cohorts = [0.0, *start[:-2], start[-2] + start[-1]]
        pairs = list(zip(cohorts, rates.survival[sex], strict=True))
        ends[sex] = [count * ratio for count, ratio in pairs]
        deaths += sum(count * (1 - ratio) for count, ratio in pairs)
        moved += sum(early)
    mothers = _plus(ends["female"], _half(ends["female"], rates.migrants["female"]))
    exposed = zip(rates.fertility, starts["female"], mothers, strict=True)
    births = STEP * sum(rate * (first + last) / 2 for rate, first, last in exposed)
    for sex, end in ends.items():
        born = births * (1 if sex == "female" else rates.sex_ratio) / (1 + rates.sex_ratio)
        end[0] = born * rates.survival[sex][0]
        deaths += born - end[0]
        late = _half(end, rates.migrants[sex])
        ends[sex] = _plus(end, late)
        moved += sum(late)
    return Step(ends, births, deaths, moved)


def age_structure(
    young: float, working: float, old: float, k: Mapping[str, float]
) -> dict[str, float | bool | None]:
    """From the people under 15, aged 15-64, and 65 and over."""
    total = young + working + old
    under, over = (100 * part / total if total else 0 for part in (young, old))
    is_open = under < k["window_under_15_percent"] and over < k["window_over_65_percent"]
    return {
        "population": total,
        "under_15_percent": under,
        "over_65_percent": over,
        "dependency_ratio": 100 * (young + old) / working if working else None,
        "is_window_open": is_open,
    }


def broad_groups(population: BySex) -> tuple[float, float, float]:
    people = [sum(counts) for counts in zip(*population.values(), strict=True)]
    return sum(people[:3]), sum(people[3:13]), sum(people[13:])


def age_labels(groups: int) -> list[str]:
    return [*(f"{5 * i}-{5 * i + 4}" for i in range(groups - 1)), f"{5 * (groups - 1)}+"]


def on_line(points: Mapping[float, float] | Mapping[int, float], year: float) -> float:
    """A straight line between the years given, level before the first and after the last."""
    earlier = max((item for item in points.items() if item[0] <= year), default=None)
    later = min((item for item in points.items() if item[0] > year), default=None)
    if earlier and later:
        return earlier[1] + (later[1] - earlier[1]) * (year - earlier[0]) / (later[0] - earlier[0])
    return (earlier or min(points.items()))[1]
