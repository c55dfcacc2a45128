"""How the TFR moves over the whole range of each lever, as ratios that a page can multiply."""

from itertools import product
from typing import NamedTuple

import numpy as np

from loaders.store.settings import Setting
from warehouse.answers import starting_point
from warehouse.answers.scenario_sql import Start, run_scenarios
from warehouse.answers.target import LEVERS, LeverOrder
from warehouse.database.reading import Database, Row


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


def movable(needs: list[Row]) -> dict[LeverOrder, Row]:
    """Of the rows of a target, those whose lever has a value and is used by its method."""
    rows = {row["lever_order"]: row for row in needs if row["tfr_observed"]}
    return {
        order: rows[order]
        for order in RANGES
        if order in rows and rows[order]["is_feasible"] is not None
        if rows[order]["current_value"] is not None
    }


def _positions(order: LeverOrder, row: Row) -> list[float]:
    """The survey's own value, and then the slider's steps."""
    return [row["current_value"], *RANGES[order].values]


def _simulated(
    database: Database, levers: dict[LeverOrder, Row], points: list[Point]
) -> list[float]:
    """The TFR over the observed one at each point. NaN where the model does not hold."""
    start = next(iter(levers.values()))
    scenarios = {
        str(number): [
            Setting(levers[order]["lever"], levers[order]["age"] or "", value=value)
            for order, value in point.items()
        ]
        for number, point in enumerate(points)
    }
    results = run_scenarios(database, Start(*(start[key] for key in Start._fields)), scenarios)
    return [(results[name]["tfr_scaled"] or np.nan) / start["tfr_observed"] for name in scenarios]


def _interpolated(corners: list[float], group: dict[LeverOrder, Row]) -> list[float]:
    """The ratio is linear in each lever of contraception, so its corners give the whole grid."""
    grid = np.reshape(corners, [2] * len(group))
    for order, row in group.items():
        low, high = _CORNERS[order]
        weight = (np.array(_positions(order, row)) - low) / (high - low)
        grid = np.tensordot(grid, [1 - weight, weight], axes=(0, 0))
    return list(grid.ravel())


def ratios(database: Database, levers: dict[LeverOrder, Row]) -> list[Row]:
    """For each group of levers, the TFR over the observed one at every combination of values.

    Each lever's first position is the survey's own value, and the last lever runs fastest.
    """
    groups = [{order: levers[order] for order in one if order in levers} for one in _TOGETHER]
    groups = [group for group in groups if group]

    def points(group: dict[LeverOrder, Row]) -> list[Point]:
        values = (_CORNERS.get(order) or _positions(order, row) for order, row in group.items())
        return [dict(zip(group, point, strict=True)) for point in product(*values)]

    results = iter(_simulated(database, levers, [p for group in groups for p in points(group)]))
    sliders = []
    for group in groups:
        grid = [next(results) for _ in points(group)]
        if group.keys() <= _CORNERS.keys():
            grid = _interpolated(grid, group)
        sliders.append(
            {
                "levers": [row["setting"] for row in group.values()],
                "ratios": [round(float(ratio), 7) if ratio > 0 else None for ratio in grid],
            }
        )
    return sliders


def described(database: Database, order: LeverOrder, row: Row) -> Row:
    """A lever's range, its words at each position and, for prevalence, its place against demand."""
    values = _positions(order, row)
    lever = {"name": LEVERS[order].name.capitalize(), "setting": row["setting"], "values": values}
    lever |= {"step": RANGES[order].step, "texts": list(map(LEVERS[order].text, values))}
    if row["lever"] == "cpr_percent":
        demand = starting_point.demand(database, row["population_id"], row["method"])
        lever["remarks"] = [starting_point.against_demand(value, demand) for value in values]
    return lever
