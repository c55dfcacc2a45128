"""How the TFR moves over the whole range of each lever, as ratios that a page can multiply."""

from itertools import product
from typing import NamedTuple

from loaders.store.settings import Setting
from warehouse.answers import starting_point
from warehouse.answers.scenario_sql import run_scenarios
from warehouse.answers.target import LEVERS
from warehouse.database.reading import Database, Row


class Range(NamedTuple):
    low: float
    high: float
    step: float

    @property
    def values(self) -> list[float]:
        steps = round((self.high - self.low) / self.step)
        return [round(self.low + index * self.step, 2) for index in range(steps + 1)]


# By `lever_order`. Breastfeeding acts only through infecundability.
RANGES = {
    1: Range(0, 95, 1),
    2: Range(0.6, 1, 0.01),
    5: Range(1, 95, 1),
    3: Range(1, 36, 0.5),
}
# Prevalence and effectiveness move one index, so their ratios do not multiply.
_TOGETHER = ((1, 2), (5,), (3,))


def movable(needs: list[Row]) -> dict[int, Row]:
    """Of the rows of a target, those whose lever has a value and is used by its method."""
    rows = {row["lever_order"]: row for row in needs if row["tfr_observed"]}
    return {
        order: rows[order]
        for order in RANGES
        if order in rows and rows[order]["is_feasible"] is not None
        if rows[order]["current_value"] is not None
    }


def ratios(database: Database, levers: dict[int, Row]) -> list[Row]:
    """For each group of levers, the TFR over the observed one at every combination of values.

    Each lever's first position is the survey's own value, and the last lever runs fastest.
    """
    start = next(iter(levers.values()))
    groups = [found for group in _TOGETHER if (found := [o for o in group if o in levers])]

    def positions(order: int) -> list[Setting | None]:
        lever, age = levers[order]["lever"], levers[order]["age"] or ""
        return [None, *(Setting(lever, age, value=value) for value in RANGES[order].values)]

    grids = [list(product(*map(positions, group))) for group in groups]
    scenarios = {
        f"{number} {index}": list(filter(None, settings))
        for number, grid in enumerate(grids)
        for index, settings in enumerate(grid)
    }
    keys = ("source", "method", "survey_id", "country_iso3", "dimension", "subgroup")
    results = run_scenarios(database, {key: start[key] for key in keys}, scenarios)

    def ratio(name: str) -> float | None:
        tfr: float | None = results[name]["tfr_scaled"]
        return tfr and round(tfr / start["tfr_observed"], 7)

    return [
        {
            "levers": [levers[order]["setting"] for order in group],
            "ratios": [ratio(f"{number} {index}") for index in range(len(grid))],
        }
        for number, (group, grid) in enumerate(zip(groups, grids, strict=True))
    ]


def described(database: Database, order: int, row: Row) -> Row:
    """A lever's range, its words at each position and, for prevalence, its place against demand."""
    values = [row["current_value"], *RANGES[order].values]
    lever = {"name": LEVERS[order].name.capitalize(), "setting": row["setting"], "values": values}
    lever |= {"step": RANGES[order].step, "texts": list(map(LEVERS[order].pattern.format, values))}
    if row["lever"] == "cpr_percent":
        demand = starting_point.demand(row, values[0], starting_point.unmet_need(database, row))
        lever["remarks"] = [starting_point.against_demand(value, demand) for value in values]
    return lever
