"""What one lever would have to be, for one population to reach a TFR."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from warehouse.questions.parts import Component
from warehouse.questions.scope import Population
from warehouse.questions.wording import whole_percent


class LeverOrder(IntEnum):
    """The column `lever_order`."""

    PREVALENCE = 1
    EFFECTIVENESS = 2
    INFECUNDABILITY = 3
    BREASTFEEDING = 4
    EARLY_MARRIAGE = 5


class Lever(NamedTuple):
    name: str
    determinant: Component
    unit: str
    decimals: int = 0

    def text(self, value: float | None) -> str:
        if value is None:
            return ""
        if self.unit == "%":
            return f"{whole_percent(value)}%"
        return f"{value:.{self.decimals}f} {self.unit}".rstrip()

    @property
    def short_name(self) -> str:
        return self.name.split(" ", 1)[-1].capitalize()


LEVERS = {
    LeverOrder.PREVALENCE: Lever("contraceptive prevalence", Component.CONTRACEPTION, "%"),
    LeverOrder.EFFECTIVENESS: Lever("contraceptive effectiveness", Component.CONTRACEPTION, "", 2),
    LeverOrder.INFECUNDABILITY: Lever(
        "postpartum infecundability", Component.INFECUNDABILITY, "months", 1
    ),
    LeverOrder.BREASTFEEDING: Lever("breastfeeding", Component.INFECUNDABILITY, "months", 1),
    LeverOrder.EARLY_MARRIAGE: Lever("share married at 15-19", Component.MARRIAGE, "%"),
}


@dataclass(frozen=True)
class Need(Population):
    """A row of the table `targets`, for any TFR."""

    method: str
    target_tfr: float
    tfr_observed: float | None
    lever: str
    age: str | None
    lever_order: int
    current_value: float | None
    required_value: float | None
    is_feasible: bool | None
    reason: str | None
    # The lever's name for `simulate --set`.
    setting: str
    demand_percent: float | None
    # With a year, prevalence has the pace that it needs, and those that were achieved.
    target_year: int | None = None
    needed_points_per_year: float | None = None
    own_points_per_year: float | None = None
    own_from_label: str | None = None
    # The other countries' steps that began near this prevalence.
    other_steps: int | None = None
    other_steps_as_fast: int | None = None
    other_median_points_per_year: float | None = None

    @property
    def kind(self) -> Lever:
        return LEVERS[LeverOrder(self.lever_order)]

    @property
    def is_prevalence(self) -> bool:
        return self.lever_order == LeverOrder.PREVALENCE

    @property
    def is_met(self) -> bool:
        return self.tfr_observed is not None and self.tfr_observed <= self.target_tfr


def is_of_one(needs: list[Need]) -> bool:
    return len({need.population_id for need in needs}) == 1
