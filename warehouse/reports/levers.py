"""How the TFR moves over the whole range of each lever, as ratios that a page can multiply."""

from itertools import product
from typing import NamedTuple

import numpy as np

from loaders.store.settings import Setting
from warehouse.database.reading import Database, Row
from warehouse.database.scenarios import Start, run_scenarios
from warehouse.questions import starting_point
from warehouse.questions.target.result import LEVERS, LeverOrder, Need


class Range(NamedTuple):
    low: float
    high: float
    step: float

    @property
    def values(self) -> list[float]:
        steps = round((self.high - self.low) / self.step)
        return [round(self.low + index * self.step, 2) for index in range(steps + 1)]


# Breastfeeding acts only through infecundability.
RANGES = {
    LeverOrder.PREVALENCE: Range(0, 95, 1),
    LeverOrder.EFFECTIVENESS: Range(0.6, 1, 0.01),
    LeverOrder.EARLY_MARRIAGE: Range(1, 95, 1),
    LeverOrder.INFECUNDABILITY: Range(1, 36, 0.5),
}
# Prevalence and effectiveness move one index, so their ratios do not multiply.
_TOGETHER = (
    (LeverOrder.PREVALENCE, LeverOrder.EFFECTIVENESS),
    (LeverOrder.EARLY_MARRIAGE,),
    (LeverOrder.INFECUNDABILITY,),
)
# Two values of each lever that are valid under every method, to interpolate from.
_CORNERS = {LeverOrder.PREVALENCE: (10.0, 40.0), LeverOrder.EFFECTIVENESS: (0.6, 1.0)}
# Lever settings, by lever.
Point = dict[LeverOrder, float]


def movable(needs: list[Need]) -> dict[LeverOrder, Need]:
    """Of the levers of a target, those that have a value and are used by its method."""
    usable = {
        need.lever_order: need
        for need in needs
        if need.tfr_observed and need.is_feasible is not None and need.current_value is not None
    }
    return {order: usable[order] for order in RANGES if order in usable}


def _positions(order: LeverOrder, need: Need) -> list[float]:
    """The survey's own value, and then the slider's steps."""
    return [need.current_value or 0, *RANGES[order].values]


def _simulated(
    database: Database, levers: dict[LeverOrder, Need], points: list[Point]
) -> list[float]:
    """The TFR over the observed one at each point. NaN where the model does not hold."""
    first = next(iter(levers.values()))
    scenarios = {
        str(number): [
            Setting(levers[order].lever, levers[order].age or "", value=value)
            for order, value in point.items()
        ]
        for number, point in enumerate(points)
    }
    start = Start(*(getattr(first, key) for key in Start._fields))
    results = run_scenarios(database, start, scenarios)
    observed = first.tfr_observed or np.nan
    return [(results[name]["tfr_scaled"] or np.nan) / observed for name in scenarios]


def _interpolated(corners: list[float], group: dict[LeverOrder, Need]) -> list[float]:
    """The ratio is linear in each lever of contraception, so its corners give the whole grid."""
    grid = np.reshape(corners, [2] * len(group))
    for order, need in group.items():
        low, high = _CORNERS[order]
        weight = (np.array(_positions(order, need)) - low) / (high - low)
        grid = np.tensordot(grid, [1 - weight, weight], axes=(0, 0))
    return list(grid.ravel())


def ratios(database: Database, levers: dict[LeverOrder, Need]) -> list[Row]:
    """For each group of levers, the TFR over the observed one at every combination of values.

    Each lever's first position is the survey's own value, and the last lever runs fastest.
    """
    groups = [{order: levers[order] for order in one if order in levers} for one in _TOGETHER]
    groups = [group for group in groups if group]

    def points(group: dict[LeverOrder, Need]) -> list[Point]:
        values = (_CORNERS.get(order) or _positions(order, need) for order, need in group.items())
        return [dict(zip(group, point, strict=True)) for point in product(*values)]

    results = iter(_simulated(database, levers, [p for group in groups for p in points(group)]))
    sliders = []
    for group in groups:
        grid = [next(results) for _ in points(group)]
        if group.keys() <= _CORNERS.keys():
            grid = _interpolated(grid, group)
        sliders.append(
            {
                "levers": [need.setting for need in group.values()],
                "ratios": [round(float(ratio), 7) if ratio > 0 else None for ratio in grid],
            }
        )
    return sliders


def described(database: Database, order: LeverOrder, need: Need) -> Row:
    """A lever's range, its words at each position and, for prevalence, its place against demand."""
    values = _positions(order, need)
    lever: Row = {
        "name": LEVERS[order].name.capitalize(),
        "setting": need.setting,
        "values": values,
    }
    lever |= {"step": RANGES[order].step, "texts": list(map(LEVERS[order].text, values))}
    if need.is_prevalence:
        demand = starting_point.demand(database, need.population_id, need.method)
        lever["remarks"] = [starting_point.against_demand(value, demand) for value in values]
    return lever
