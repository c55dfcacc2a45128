"""What a plan starts from: figures by year, sex and age, and contraceptives' supply factors."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from loaders.errors import BadValue, quoted
from loaders.observations.names import fold, reference, spellings

PLAN_MEASURES = {row["measure"]: row for row in reference("plan_measures")}
COUNTS = ("population", "population_broad", "net_migration")
BIRTH = "birth"
SEXES = ("female", "male")
_SPELLINGS = spellings(reference("plan_measures"), "measure")
_SEXES = {
    **dict.fromkeys(("female", "females", "f", "women"), "female"),
    **dict.fromkeys(("male", "males", "m", "men"), "male"),
    **dict.fromkeys(("", "both", "both sexes", "total", "all", "na"), ""),
}
_AGES = re.compile(r"(\d{1,3})(?: (?:to )?(\d{1,3})|(\+| and over| and older| or more| plus))?")
OLDEST = 150


class PlanFigure(NamedTuple):
    """What a value is of. A supply factor has no year, and needs no country."""

    country_iso3: str
    year: int
    measure: str
    sex: str = ""
    age: str = ""
    contraceptive: str = ""

    def __str__(self) -> str:
        return " ".join(str(part) for part in self if part)


def find_measure(text: str) -> tuple[str, float] | None:
    """The measure that a name gives, and the factor to its stored unit."""
    name, is_thousands = re.subn(r"( in)? (thousands|000s?)$", "", fold(text))
    found = _SPELLINGS.get(name)
    if found is None or (is_thousands and found not in COUNTS):
        return None
    return found, 1000 if is_thousands else 1


def parse_sex(text: str) -> str:
    """Both sexes together give ''."""
    if fold(text) not in _SEXES:
        raise BadValue(f"{quoted(text)} is not a sex. Write female or male, or nothing for both.")
    return _SEXES[fold(text)]


def parse_ages(text: str) -> str:
    """'0', '5-9', '80+' or 'birth'. All ages together give ''."""
    folded = fold(re.sub(r"(?<=\d) \+", "+", text)).removesuffix(" years")
    if folded in ("", "total", "all", "all ages", "na"):
        return ""
    if folded in (BIRTH, "births"):
        return BIRTH
    match = _AGES.fullmatch(folded)
    if not match or "<" in text or not int(match[1]) <= int(match[2] or OLDEST) <= OLDEST:
        raise BadValue(
            f"{quoted(text)} is not an age. Write it like 5-9 or 80+. If a spreadsheet made it a "
            "date, format the column as text."
        )
    if match[2]:
        return f"{int(match[1])}-{int(match[2])}"
    return f"{int(match[1])}+" if match[3] else str(int(match[1]))


def span(age: str) -> tuple[int, int]:
    """The first and last year of a parsed age group."""
    first, _, last = age.removesuffix("+").partition("-")
    return int(first), OLDEST if age.endswith("+") else int(last or first)


def check(figure: PlanFigure, value: float) -> None:
    measure = PLAN_MEASURES[figure.measure]
    for what, given in (("age", figure.age), ("contraceptive", figure.contraceptive)):
        if bool(given) != (measure["by"] == what):
            raise BadValue(f"{figure.measure} {'takes no' if given else 'needs its'} {what}.")
    if figure.age == BIRTH and figure.measure != "survival_ratio":
        raise BadValue("Only a survival_ratio has the age birth.")
    if figure.sex == "male" and figure.measure in (
        "tfr",
        "asfr_per_1000",
        "fertility_share_percent",
    ):
        raise BadValue(f"{figure.measure} is of women.")
    low, high = float(measure["minimum"]), float(measure["maximum"])
    if not low <= value <= high:
        raise BadValue(f"{value:g} is outside the range of {figure.measure}, {low:g} to {high:g}.")


def why_not_people(figures: Mapping[PlanFigure, tuple[float, str]]) -> str:
    """A cause, if a population's age groups are shares: they add up to 100, or to 100 thousand."""
    totals: dict[tuple[str, int], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for figure, (value, _) in figures.items():
        if figure.measure == "population":
            totals[figure.country_iso3, figure.year][figure.sex] += value

    def is_hundred(total: float) -> bool:
        return any(math.isclose(total, whole, rel_tol=0.002) for whole in (100, 100_000))

    if totals and all(
        all(map(is_hundred, by_sex.values())) or is_hundred(sum(by_sex.values()))
        for by_sex in totals.values()
    ):
        return "its age groups add up to 100, so they are percents. A plan needs numbers of people."
    return ""
