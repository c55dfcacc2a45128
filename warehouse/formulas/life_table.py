"""From death rates to survival ratios. Lists run by five-year age group, and the last is open."""

import math
from collections.abc import Sequence

# Coale and Demeny's years lived by those who die at 0 and at 1-4, as in Preston, Heuveline and
# Guillot, Demography (2001), Table 3.3: an intercept, a slope on m(0), and the value at high m(0).
_EARLY_YEARS = {
    "male": ((0.045, 2.684, 0.330), (1.651, -2.816, 1.352)),
    "female": ((0.053, 2.8, 0.350), (1.522, -1.518, 1.361)),
}
_HIGH_INFANT_RATE = 0.107
_FEWEST_YEARS = 0.97


def _years_lived_by_dead(rates: Sequence[float], index: int, sex: str) -> float:
    if index < 2:
        intercept, slope, when_high = _EARLY_YEARS[sex][index]
        return when_high if rates[0] >= _HIGH_INFANT_RATE else intercept + slope * rates[0]
    if index < 4 or not (rates[index - 1] and rates[index + 1]):
        return 2.5
    growth = math.log(rates[index + 1] / rates[index - 1]) / 10  # Greville's formula.
    return max(_FEWEST_YEARS, 2.5 - 25 / 12 * (rates[index] - growth))


def person_years(rates: Sequence[float], sex: str) -> list[float]:
    """L for one birth, from the death rates at 0, 1-4, 5-9 and so on."""
    alive, lived = 1.0, []
    for index, rate in enumerate(rates[:-1]):
        width = (1, 4, 5)[min(index, 2)]
        unlived = width - _years_lived_by_dead(rates, index, sex)
        dying = min(1, width * rate / (1 + unlived * rate))
        lived.append(alive * (dying / rate if rate else width))
        alive *= 1 - dying
    return [lived[0] + lived[1], *lived[2:], alive / rates[-1]]


def survival_ratios(lived: Sequence[float]) -> list[float]:
    """Into each age group: from birth, from the group below, and from the last two together."""
    before = [5, *lived[:-2], lived[-2] + lived[-1]]
    return [after / start if start else 0 for after, start in zip(lived, before, strict=True)]


def person_years_of(ratios: Sequence[float]) -> list[float]:
    """The inverse of `survival_ratios`."""
    lived = [5 * ratios[0]]
    for ratio in ratios[1:-1]:
        lived.append(lived[-1] * ratio)
    return [*lived, lived[-1] * ratios[-1] / (1 - ratios[-1])]


def closed_at(values: Sequence[float], groups: int) -> list[float]:
    """Counts with a younger open age group."""
    return [*values[: groups - 1], sum(values[groups - 1 :])]
