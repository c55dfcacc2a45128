"""TFR, prevalence and method mix through time, under goals that the model ties together."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from loaders.errors import WarehouseError
from loaders.store.goals import Goals
from warehouse.formulas.prevalence import protection_for, ratio_from
from warehouse.formulas.projection import STEP, on_line


class Fertility(NamedTuple):
    tfr: float
    # None where no survey ties it to the TFR, or no prevalence from 0 to 100 gives that TFR.
    cpr_percent: float | None
    # Shares of users, which add up to 1. Empty where they are unknown.
    mix: dict[str, float]


class FertilityPath:
    """`survey` is a row of `int_plan_surveys`, or empty. `tfr` is the population source's own."""

    def __init__(
        self,
        goals: Goals,
        survey: Mapping[str, Any],
        tfr: Mapping[int, float],
        base_year: int,
        tolerance: float,
    ) -> None:
        self._goals, self._survey, self._own = goals, survey, tfr
        self._is_tied = bool(survey.get("is_tied"))
        start = survey.get("survey_year", base_year)
        self._check(start)
        mixes = {year: _shares(mix) for year, mix in goals.mix.items()}
        self._mixes = ({start: _shares(survey["mix"])} if survey.get("mix") else {}) | mixes
        self._effectiveness = self._effectiveness_by_year(start) if self._is_tied else {}
        self._tfr = dict(goals.tfr)
        for year, prevalence in goals.cpr.items():
            implied = self._tfr_from(prevalence, year)
            if abs(self._tfr.setdefault(year, implied) - implied) > tolerance:
                raise WarehouseError(
                    f"The goals for {year} contradict each other: a prevalence of {prevalence:g}% "
                    f"gives a TFR of {implied:.2f}, not {goals.tfr[year]:g}. Give one, and the "
                    "model gives the other."
                )
        if survey:
            self._tfr.setdefault(start, survey["tfr_observed"])
        elif tfr:
            self._tfr.setdefault(start, on_line(tfr, start))
        if not self._tfr:
            raise WarehouseError(
                "There is no TFR to project with. Load one, or give --tfr YEAR=VALUE."
            )

    def _check(self, start: int) -> None:
        goals, survey = self._goals, self._survey
        first = start + bool(survey)
        if (year := min((*goals.tfr, *goals.cpr, *goals.mix), default=first)) < first:
            why = (
                f"the last survey is of {survey['survey_label']}"
                if survey
                else "the plan starts then"
            )
            raise WarehouseError(
                f"A goal cannot be for {year}. The earliest is {first}, since {why}."
            )
        if (goals.cpr or goals.mix) and not self._is_tied:
            raise WarehouseError(
                "A goal for prevalence or the mix needs a survey with a TFR, prevalence and a "
                "method mix or effectiveness, under a classic method. Load one, or give --tfr."
            )

    def _effectiveness_by_year(self, start: int) -> dict[int, float]:
        """A new mix moves the survey's effectiveness in proportion, as in a simulation."""
        weights, own = self._survey["weights"], self._survey["effectiveness"]
        weighted = {
            year: sum(share * weights.get(name, weights["other"]) for name, share in mix.items())
            for year, mix in self._mixes.items()
        }
        scale = own / weighted.get(start, own)
        return {start: own} | {year: min(1, scale * value) for year, value in weighted.items()}

    def _tfr_from(self, prevalence: float, year: float) -> float:
        survey, protection = self._survey, prevalence * on_line(self._effectiveness, year)
        ratio = ratio_from(protection, survey["cc"], survey["sterility_adjustment"])
        if ratio <= 0:
            raise WarehouseError(f"The model gives no births at a prevalence of {prevalence:g}%.")
        return float(survey["tfr_observed"] * ratio)

    def prevalence_for(self, tfr: float, year: float) -> float | None:
        if not self._is_tied:
            return None
        survey = self._survey
        ratio = tfr / survey["tfr_observed"]
        protection = protection_for(ratio, survey["cc"], survey["sterility_adjustment"])
        prevalence = float(protection / on_line(self._effectiveness, year))
        return prevalence if 0 <= prevalence <= 100 else None

    def step(self, year: float) -> Fertility:
        """For the five years from `year`: goals at their midpoint, and the source's own figure."""
        goals, survey, middle = self._goals, self._survey, year + STEP / 2
        is_own = self._own and not (goals.tfr or goals.cpr)
        tfr = on_line(self._own, year) if is_own else on_line(self._tfr, middle)
        if goals.cpr and not goals.tfr:
            prevalence = on_line({survey["survey_year"]: survey["cpr_percent"]} | goals.cpr, middle)
            tfr = self._tfr_from(prevalence, middle)
        elif goals.mix and not goals.tfr:  # The baseline's prevalence, with other contraceptives.
            if (held := self.prevalence_for(tfr, survey["survey_year"])) is None:
                raise WarehouseError(
                    f"No prevalence gives the TFR of {year}. Add a goal with --cpr."
                )
            tfr = self._tfr_from(prevalence := held, middle)
        else:
            return Fertility(tfr, self.prevalence_for(tfr, middle), self._mix(middle))
        return Fertility(tfr, prevalence, self._mix(middle))

    def _mix(self, year: float) -> dict[str, float]:
        names = dict.fromkeys(name for mix in self._mixes.values() for name in mix)
        return {
            name: on_line({y: mix.get(name, 0) for y, mix in self._mixes.items()}, year)
            for name in names
        }


def _shares(mix: Mapping[str, float]) -> dict[str, float]:
    return {name: part / sum(mix.values()) for name, part in mix.items() if part}
