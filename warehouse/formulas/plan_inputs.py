"""Arrange one source's figures for a country as a projection needs them, or say what is missing."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from loaders.errors import WarehouseError
from loaders.observations.plan_figures import BIRTH, OLDEST, SEXES, span
from warehouse.formulas import life_table
from warehouse.formulas.projection import Rates, age_labels, on_line

Schedule = Mapping[str, float]
ByYear = dict[int, list[float]]
# Ages 65 and over must be known apart.
_FEWEST_GROUPS = 14
_BROAD = ((0, 14), (15, 64), (65, OLDEST))


def _finest(schedule: Schedule) -> dict[tuple[int, int], float]:
    """Without the groups that are totals of others."""
    spans = {span(age): value for age, value in schedule.items()}
    ordered = sorted(spans, key=lambda ages: (ages[0], -ages[1]))
    totals = {a for a, b in pairwise(ordered) if b[1] <= a[1]}
    return {ages: spans[ages] for ages in ordered if ages not in totals}


def _grouped(schedule: Schedule, bounds: Sequence[tuple[int, int]], what: str) -> list[float]:
    """Totals within the bounds. A group that straddles them is refused."""
    totals, index = [0.0] * len(bounds), 0
    for (first, last), value in _finest(schedule).items():
        while bounds[index][1] < first:
            index += 1
        if last > bounds[index][1]:
            ages = f"{first}+" if last == OLDEST else f"{first}-{last}"
            raise WarehouseError(f"{what} has the ages {ages}, which span several age groups")
        totals[index] += value
    return totals


def _bounds(groups: int) -> list[tuple[int, int]]:
    return list(map(span, age_labels(groups)))


def _count_groups(schedule: Schedule, what: str) -> int:
    """How many five-year groups a schedule of every age has."""
    following = first = 0
    for first, last in _finest(schedule):
        if first != following:
            break
        following = last + 1
    if following <= OLDEST:
        raise WarehouseError(f"{what} lacks the age {following}, or an open group such as 80+")
    return first // 5 + 1


def _every_age(schedule: Schedule, what: str) -> list[float]:
    return _grouped(schedule, _bounds(_count_groups(schedule, what)), what)


def _in_order(schedule: Schedule, ages: Sequence[str], what: str) -> list[float]:
    for age in (*ages, *schedule):
        if age not in schedule or age not in ages:
            raise WarehouseError(
                f"{what} {'cannot have' if age in schedule else 'lacks'} the age {age}"
            )
    return [schedule[age] for age in ages]


def _at(by_year: ByYear, year: float) -> list[float]:
    earlier = max((y for y in by_year if y <= year), default=min(by_year))
    later = min((y for y in by_year if y > year), default=earlier)
    part = on_line({earlier: 0, later: 1}, year)
    return [a + part * (b - a) for a, b in zip(by_year[earlier], by_year[later], strict=True)]


class Inputs:
    """`figures` are rows of measure, sex, year, age and value. `latest` bounds the base year."""

    def __init__(self, figures: Iterable[Mapping[str, Any]], latest: int) -> None:
        self._given: dict[tuple[str, str], dict[int, dict[str, float]]] = defaultdict(dict)
        for row in figures:
            schedules = self._given[row["measure"], row["sex"] or ""]
            schedules.setdefault(row["year"], {})[row["age"] or ""] = row["value"]
        # The years given for each measure that is used.
        self.used: dict[str, list[int]] = {}
        self.base_year = self._find_base_year(latest)
        people = {
            sex: _every_age(found, f"its {sex} population in {self.base_year}")
            for sex in SEXES
            if (found := self._given["population", sex].get(self.base_year))
        }
        survival = {sex: self._read_survival(sex) for sex in people}
        tables = [table for by_year in survival.values() for table in by_year.values()]
        self.groups = min([*map(len, [*people.values(), *tables]), *self._migration_groups()])
        if self.groups < _FEWEST_GROUPS:
            raise WarehouseError("its open age group starts below 65")
        self.population = {s: life_table.closed_at(p, self.groups) for s, p in people.items()}
        self._survival = {
            sex: {year: self._closed(ratios) for year, ratios in by_year.items()}
            for sex, by_year in survival.items()
        }
        self._migrants = {sex: self._read("net_migration", sex, self._by_group) for sex in people}
        if self._given["net_migration", ""] and not any(self._migrants.values()):
            raise WarehouseError("its net_migration is not by sex")
        self.tfr, self._shares = self._read_fertility()
        self._sex_ratio = self._read_sex_ratio()

    def _find_base_year(self, latest: int) -> int:
        """The latest year with five-year groups, leaving out others' projections."""
        years = [y for y, ages in self._given["population", "female"].items() if len(ages) > 3]
        if not years:
            raise WarehouseError("it has no population by sex and five-year age group")
        return max((year for year in years if year <= latest), default=min(years))

    def _read(
        self, measure: str, sex: str, arrange: Callable[[Schedule, str], list[float]]
    ) -> ByYear:
        """Each year's schedule, from the last that is not after the base year."""
        given = self._given[measure, sex]
        first = max((year for year in given if year <= self.base_year), default=0)
        years = sorted(year for year in given if year >= first)
        if years:
            self.used[measure] = sorted({*years, *self.used.get(measure, ())})
        name = " ".join(filter(None, (sex, measure)))
        return {year: arrange(given[year], f"its {name} in {year}") for year in years}

    def _by_group(self, schedule: Schedule, what: str) -> list[float]:
        return _grouped(schedule, _bounds(self.groups), what)

    def _migration_groups(self) -> list[int]:
        schedules = (one for sex in SEXES for one in self._given["net_migration", sex].values())
        opens = {age for schedule in schedules for age in schedule if age.endswith("+")}
        return [span(age)[0] // 5 + 1 for age in opens]

    def _read_survival(self, sex: str) -> ByYear:
        def as_given(schedule: Schedule, what: str) -> list[float]:
            groups = _count_groups({a: v for a, v in schedule.items() if a != BIRTH}, what)
            return _in_order(schedule, [BIRTH, *age_labels(groups)], what)

        def from_rates(schedule: Schedule, what: str) -> list[float]:
            ages = ["0", "1-4", *age_labels(max(3, _count_groups(schedule, what)))[1:]]
            rates = _in_order(schedule, ages, what)
            if not rates[-1]:
                raise WarehouseError(f"{what} is 0 at {ages[-1]}")
            return life_table.survival_ratios(life_table.person_years(rates, sex))

        def from_years(schedule: Schedule, what: str) -> list[float]:
            radix = self._given["life_table_radix", sex] or self._given["life_table_radix", ""]
            if not radix:
                raise WarehouseError(f"{what} has no life_table_radix")
            births = on_line({year: one[""] for year, one in radix.items()}, self.base_year)
            ratios = life_table.survival_ratios([n / births for n in _every_age(schedule, what)])
            if max(ratios) > 1 or ratios[0] < 0.3:
                raise WarehouseError(f"{what} rises with age, or does not fit its life_table_radix")
            return ratios

        ways = {
            "survival_ratio": as_given,
            "person_years_lived": from_years,
            "death_rate": from_rates,
        }
        for whose in (sex, ""):
            for measure, arrange in ways.items():
                if found := self._read(measure, whose, arrange):
                    return found
        raise WarehouseError(f"it has no {sex} survival_ratio, death_rate or person_years_lived")

    def _closed(self, ratios: list[float]) -> list[float]:
        if len(ratios) == self.groups:
            return ratios
        if ratios[-1] == 1:
            raise WarehouseError("its survival_ratio is 1 in the open age group")
        lived = life_table.closed_at(life_table.person_years_of(ratios), self.groups)
        return life_table.survival_ratios(lived)

    def _read_fertility(self) -> tuple[dict[int, float], ByYear]:
        def by_age(schedule: Schedule, what: str) -> list[float]:
            ages = age_labels(self.groups)
            edges = dict.fromkeys((ages[2], *ages[9:11]), 0.0)
            values = _in_order(edges | dict(schedule), ages[2:11], what)
            if sum(values) < 5:
                raise WarehouseError(f"{what} adds up to {sum(values):g}: is it in another unit?")
            return [0.0, 0.0, *values, *[0.0] * (self.groups - 11)]

        def as_shares(schedule: Schedule, what: str) -> list[float]:
            if abs(sum(schedule.values()) - 100) > 1:
                raise WarehouseError(f"{what} adds up to {sum(schedule.values()):g}, not 100")
            return by_age(schedule, what)

        levels = self._read("tfr", "", lambda schedule, _: [schedule[""]])
        shares = self._read("fertility_share_percent", "", as_shares)
        rates = {} if levels and shares else self._read("asfr_per_1000", "", by_age)
        shares = shares or {y: [100 * f / sum(one) for f in one] for y, one in rates.items()}
        if not shares:
            raise WarehouseError("it has no fertility_share_percent or asfr_per_1000")
        tfr = {year: level for year, [level] in levels.items()}
        return tfr or {year: 5 * sum(one) / 1000 for year, one in rates.items()}, shares

    def _read_sex_ratio(self) -> ByYear:
        for sex in ("", *SEXES):
            if found := self._read("sex_ratio_at_birth", sex, lambda one, _: [one[""]]):
                return found
        # The children under five, before their deaths.
        born = [
            people[0] / survival
            for sex, people in self.population.items()
            if (survival := _at(self._survival[sex], self.base_year)[0]) and people[0]
        ]
        if len(born) < len(SEXES):
            raise WarehouseError("it has no sex_ratio_at_birth")
        return {self.base_year: [born[1] / born[0]]}

    def rates(self, year: int, tfr: float) -> Rates:
        """For the five years from `year`."""
        return Rates(
            {sex: _at(by_year, year) for sex, by_year in self._survival.items()},
            {s: _at(m, year) if m else [0.0] * self.groups for s, m in self._migrants.items()},
            [tfr * share / 500 for share in _at(self._shares, year)],
            _at(self._sex_ratio, year)[0],
        )

    def history(self) -> dict[int, list[float]]:
        """The people under 15, aged 15-64 and older, in the earlier years that have every age."""
        found = {}
        for measure in ("population_broad", "population"):
            for sexes in ([""], list(self.population)):
                for year in self._given[measure, sexes[0]]:
                    with suppress(WarehouseError):
                        parts = [self._given[measure, sex].get(year, {}) for sex in sexes]
                        totals = [_grouped(p, _BROAD, "") for p in parts if _count_groups(p, "")]
                        found[year] = [sum(group) for group in zip(*totals, strict=True)]
        return {year: found[year] for year in sorted(found) if year < self.base_year}
