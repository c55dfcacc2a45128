"""A whole plan as rows. The command and the tables both come from here."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from loaders.errors import WarehouseError
from loaders.store.goals import LAST_YEAR, Goals, parse_goals
from warehouse.formulas.fertility_path import Fertility, FertilityPath
from warehouse.formulas.plan_inputs import Inputs
from warehouse.formulas.projection import (
    STEP,
    BySex,
    Step,
    advance,
    age_labels,
    age_structure,
    broad_groups,
)
from warehouse.formulas.supplies import yearly_needs

BASELINE = "baseline"
Row = dict[str, Any]


class _Year(NamedTuple):
    year: int
    population: BySex
    fertility: Fertility
    step: Step


class Plan:
    """`start` is a row of `int_plan_starts`, `survey` one of `int_plan_surveys` or empty."""

    def __init__(
        self,
        inputs: Inputs,
        start: Row,
        survey: Row,
        k: Mapping[str, float],
        scenario: str = BASELINE,
        goals: Goals | None = None,
        last_year: int | None = None,
    ) -> None:
        self.inputs, self.start, self.survey, self.k = inputs, start, survey, k
        self.goals, first = goals or parse_goals(), inputs.base_year
        last = min(LAST_YEAR, first + int(k["plan_years"])) if last_year is None else last_year
        if not first < last <= LAST_YEAR:
            raise WarehouseError(
                f"A plan cannot end in {last}. It starts from the population of {first}, and runs "
                f"to {LAST_YEAR} at most."
            )
        self.path = FertilityPath(self.goals, survey, inputs.tfr, first, k["goal_tolerance_tfr"])
        # A step past the end gives the last year's growth in users.
        self._years = list(self._project(range(first, last + 2 * STEP, STEP)))
        self.last_year = self._years[-2].year
        self.labels = {key: start[key] for key in ("source", "country_iso3", "country")}
        self.labels["scenario"] = scenario
        self.baseline: Plan | None = self
        if any(self.goals):
            has_tfr = inputs.tfr or survey
            self.baseline = Plan(inputs, start, survey, k, last_year=last) if has_tfr else None

    def _project(self, years: range) -> Iterator[_Year]:
        population: BySex = self.inputs.population
        for year in years:
            fertility = self.path.step(year)
            step = advance(population, self.inputs.rates(year, fertility.tfr))
            yield _Year(year, population, fertility, step)
            population = step.population

    def _married_women(self, one: _Year) -> float | None:
        """Aged 15-49, by the latest proportions married: by age, or else of all ages together."""
        married, women = self.start["married"] or {}, one.population["female"][3:10]
        shares: list[Any] = [married.get(age, married.get("")) for age in age_labels(11)[3:10]]
        if None in shares:
            return None
        return float(sum(count * share / 100 for count, share in zip(women, shares, strict=True)))

    def _users(self, one: _Year) -> float | None:
        married, prevalence = self._married_women(one), one.fertility.cpr_percent
        return None if married is None or prevalence is None else married * prevalence / 100

    def projections(self) -> Iterator[Row]:
        for index, one in enumerate(self._years[:-1]):
            usual = self.baseline._years[index] if self.baseline else None
            flows: Row = {name: getattr(one.step, name) for name in Step._fields[1:]}
            flows["births_averted"] = usual.step.births - one.step.births if usual else None
            yield {
                **self.labels,
                "year": one.year,
                **age_structure(*broad_groups(one.population), self.k),
                "baseline_population": sum(broad_groups(usual.population)) if usual else None,
                **(flows if one.year < self.last_year else dict.fromkeys(flows)),
                "tfr": one.fertility.tfr,
                "cpr_percent": one.fertility.cpr_percent,
                "demand_percent": self.survey.get("demand_percent"),
                "married_women": self._married_women(one),
                "users": self._users(one),
                **self._tie(),
            }

    def _tie(self) -> Row:
        return {name: self.survey.get(name) for name in ("survey_source", "survey_id", "method")}

    def projected_population(self) -> Iterator[Row]:
        ages = age_labels(self.inputs.groups)
        for one in self._years[:-1]:
            for sex, people in one.population.items():
                for index, (age, count) in enumerate(zip(ages, people, strict=True)):
                    group = {"sex": sex, "age": age, "first_age": STEP * index, "population": count}
                    yield self.labels | {"year": one.year} | group

    def _in_that_year(self, one: _Year) -> _Year:
        """With the prevalence and mix of the year itself, and not of the five years from it."""
        return one._replace(fertility=self.path.step(one.year - STEP / 2))

    def contraceptive_needs(self) -> Iterator[Row]:
        for one, following in pairwise(map(self._in_that_year, self._years)):
            if (users := self._users(one)) is None:
                continue
            later = self._users(following)
            for name, share in sorted(one.fertility.mix.items()):
                next_users = (
                    users * share if later is None else later * following.fertility.mix[name]
                )
                needs = yearly_needs(users * share, next_users, self.start["factors"].get(name, {}))
                which = {"year": one.year, "contraceptive": name, "share_percent": 100 * share}
                yield self.labels | which | needs | self._tie()

    def history(self) -> list[Row]:
        """The age structure in the years before the plan, where the source has it."""
        earlier = self.inputs.history().items()
        return [
            {"year": year} | age_structure(young, working, old, self.k)
            for year, (young, working, old) in earlier
        ]
