"""NAME=VALUE settings, for a simulation or a user's method."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from loaders.cells.numbers import parse_number
from loaders.errors import BadValue, quoted, suggestion
from loaders.observations.names import fold, reference
from loaders.observations.vocabulary import (
    CONVERSIONS,
    MEASURES,
    Quantity,
    complete,
    parse_contraceptive,
    parse_header,
    range_problem,
)

Settings = Mapping[str, object] | Iterable[str]
_RANGES = {
    "total_fecundity": (5.0, 30.0),
    "sterility_adjustment": (0.5, 2.0),
    "infecundability_months": (0.0, 60.0),
}
_CHOICES = {
    "duration_measure": [name for name, measure in MEASURES.items() if measure.unit == "months"],
    "adolescent_rule": ["none", "from_20_24", "own_rate"],
    "uses_cp": ["true", "false"],
    "effectiveness_set": [
        *dict.fromkeys(r["effectiveness_set"] for r in reference("effectiveness_sets"))
    ],
}
PARAMETERS = ("total_fecundity", "sterility_adjustment", *_CHOICES)
_ALIASES = {"tf": "total_fecundity", "duration": "duration_measure", "i": "infecundability_months"}


class Setting(NamedTuple):
    """A measure or a parameter, and the number or the choice that it is set to."""

    measure: str
    age: str = ""
    contraceptive: str = ""
    value: float | None = None
    choice: str | None = None

    @property
    def name(self) -> str:
        return Quantity(*self[:3]).header


def describe(settings: Iterable[Setting]) -> str:
    return ", ".join(f"{s.name}={s.choice or format(s.value, 'g')}" for s in settings)


def _measure(name: str, text: str) -> Setting:
    number = parse_number(text)
    if fold(name).startswith("effectiveness ") and not fold(name).endswith(" percent"):
        contraceptive = parse_contraceptive(fold(name).removeprefix("effectiveness "))
        quantity, unit = Quantity("effectiveness", "", contraceptive), ""
    else:
        try:
            quantity, unit = parse_header(name)
        except BadValue as error:
            raise BadValue(f"{error}{suggestion(name, [*_RANGES, *_CHOICES])}") from None
        quantity = complete(quantity)
    stored = MEASURES[quantity.measure].unit
    unit = "percent" if number.is_percent else unit
    if not unit and stored in ("percent", "per_1000") and 0 < number.value <= 1:
        raise BadValue(
            f"{name} names no unit, and {text} could be in either. Set {quantity.header}."
        )
    factor = CONVERSIONS.get(stored, {stored: 1}).get(unit or stored)
    if factor is None:
        raise BadValue(f"{name} cannot be a percentage.")
    value = number.value * factor
    if problem := range_problem(quantity.measure, value):
        raise BadValue(f"{quoted(text)} is not a number." if math.isnan(value) else problem)
    return Setting(*quantity, value)


def _setting(name: str, text: str) -> Setting:
    key = fold(name).replace(" ", "_")
    key = _ALIASES.get(key, key)
    if key == "effectiveness" and text[:1].isalpha():
        key = "effectiveness_set"
    if key in _CHOICES:
        if text.lower() not in _CHOICES[key]:
            raise BadValue(f"{key} is one of {', '.join(_CHOICES[key])}, not {quoted(text)}.")
        return Setting(key, choice=text.lower())
    if key in _RANGES:
        (low, high), value = _RANGES[key], parse_number(text).value
        if not low <= value <= high:
            raise BadValue(f"{key} is from {low:g} to {high:g}, not {quoted(text)}.")
        return Setting(key, value=value)
    return _measure(name, text)


def parse_settings(given: Settings) -> list[Setting]:
    """Read a mapping of names to values, or texts like 'cpr_percent=70'."""
    texts = [f"{k}={v}" for k, v in given.items()] if isinstance(given, Mapping) else given
    texts = [texts] if isinstance(texts, str) else map(str, texts)
    settings: dict[str, Setting] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise BadValue(f"{quoted(text)} is not a setting. Write it like cpr_percent=70.")
        setting = _setting(name.strip(), value.strip())
        if settings.setdefault(setting.name, setting) != setting:
            raise BadValue(f"{setting.name} is set twice.")
    return list(settings.values())
