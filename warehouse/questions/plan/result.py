"""A projection's years, and what it starts from."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from warehouse.formulas.plans import Plan
from warehouse.render.records import reader


@dataclass(frozen=True)
class Year:
    """A row of the table `projections`. Rates and flows are for the five years from it."""

    source: str
    country_iso3: str
    country: str
    scenario: str
    year: int
    population: float
    under_15_percent: float | None
    over_65_percent: float | None
    dependency_ratio: float | None
    is_window_open: bool | None
    baseline_population: float | None
    births: float | None
    deaths: float | None
    net_migrants: float | None
    births_averted: float | None
    tfr: float
    cpr_percent: float | None
    demand_percent: float | None
    married_women: float | None
    users: float | None
    survey_source: str | None
    survey_id: str | None
    method: str | None
    # With the survey's use of contraception, and so its TFR, held.
    held_population: float | None


@dataclass(frozen=True)
class Start:
    """Of a row of `questions.plan_starts`, what the sentences need."""

    source: str
    country: str
    citations: list[str]
    is_uns: bool
    married_source: str | None
    married_label: str | None
    married_population_id: int | None
    factors: Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class Survey:
    """Of a row of `questions.plan_surveys`, what the sentences need."""

    survey_source: str
    survey_year: int
    survey_label: str
    population_id: int
    method: str
    tfr_observed: float
    cpr_percent: float
    demand_percent: float | None
    # Whether it ties prevalence to the TFR.
    is_tied: bool
    mix: Mapping[str, float] | None
    mix_population_id: int | None
    mix_source: str | None
    mix_label: str | None


def years_of(plan: Plan) -> list[Year]:
    return reader(Year)(list(plan.projections()))


class Projection(NamedTuple):
    plan: Plan
    start: Start
    survey: Survey | None

    @classmethod
    def of(cls, plan: Plan) -> "Projection":
        survey = reader(Survey)([plan.survey])[0] if plan.survey else None
        return cls(plan, reader(Start)([plan.start])[0], survey)

    @property
    def has_goal(self) -> bool:
        return any(self.plan.goals)

    @property
    def tie(self) -> Survey | None:
        """The survey, if it ties prevalence to the TFR."""
        return self.survey if self.survey and self.survey.is_tied else None
