"""Every baseline and saved plan, as the tables that the dbt models write."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import pandas as pd

from loaders.errors import WarehouseError
from loaders.store.goals import saved_goals
from warehouse.formulas.frames import text
from warehouse.formulas.plan_inputs import Inputs
from warehouse.formulas.plans import BASELINE, Plan, Row

_KEY = "source country_iso3 country scenario"
_TIE = "survey_source survey_id method"
_COLUMNS = {
    "plans": f"{_KEY} goals first_year last_year {_TIE} warning",
    "projections": f"""{_KEY} year population under_15_percent over_65_percent dependency_ratio
        is_window_open baseline_population births deaths net_migrants births_averted tfr
        cpr_percent demand_percent married_women users {_TIE}""",
    "projected_population": f"{_KEY} year sex age first_age population",
    "contraceptive_needs": f"""{_KEY} year contraceptive share_percent users acceptors commodities
        unit couple_years {_TIE}""",
}
_TEXTS = f"{_KEY} {_TIE} goals warning sex age contraceptive unit".split()
_TYPES: dict[str, Any] = dict.fromkeys(("year", "first_year", "last_year", "first_age"), "Int32")
_TYPES["is_window_open"] = "boolean"


def _rows(relation: Any) -> list[Row]:
    return [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()]


def _survey(request: Row, surveys: list[Row]) -> Row:
    """A saved plan keeps to the source and method that it was made with."""
    if request["scenario"] == BASELINE:
        return min(surveys, key=lambda row: row["rank"], default={})
    wanted = request["survey_source"], request["method"]
    found = [row for row in surveys if (row["survey_source"], row["method"]) == wanted]
    if wanted[0] and not found:
        raise WarehouseError("It needs a survey of source {} under method {}.".format(*wanted))
    return next(iter(found), {})


def _plans(tables: Mapping[str, Any]) -> Iterator[tuple[Row, Plan | None]]:
    """Each row of the table `plans`, and its plan if that can be made."""
    k = dict(tables["constants"].select("constant, value").fetchall())
    starts = {(row["source"], row["country_iso3"]): row for row in _rows(tables["starts"])}
    surveys = defaultdict(list)
    for row in _rows(tables["surveys"]):
        surveys[row["country_iso3"]].append(row)

    @cache
    def inputs(key: tuple[str, str]) -> Inputs:
        if key not in starts:
            raise WarehouseError("it has been removed")
        return Inputs(starts[key]["figures"], starts[key]["load_year"])

    for request in _rows(tables["requests"].order("source, country_iso3, scenario")):
        key = request["source"], request["country_iso3"]
        try:
            try:
                figures = inputs(key)
            except WarehouseError as error:
                raise WarehouseError(f"Source {key[0]} gives no projection: {error}.") from None
            survey = _survey(request, surveys[key[1]])
            asked = request["scenario"], saved_goals(request["goals"]), request["last_year"]
            plan = Plan(figures, starts[key], survey, k, *asked)
        except WarehouseError as error:
            yield request | {"warning": str(error)}, None
        else:
            years = {"first_year": figures.base_year, "last_year": plan.last_year}
            yield request | years | {name: survey.get(name) for name in _TIE.split()}, plan


def plan_table(name: str, **tables: Any) -> pd.DataFrame:
    """`tables` are DuckDB relations: requests, starts, surveys and constants."""
    rows: list[Row] = []
    for listed, plan in _plans(tables):
        rows += [listed] if name == "plans" else getattr(plan, name)() if plan else ()
    columns = {column: [row.get(column) for row in rows] for column in _COLUMNS[name].split()}
    return pd.DataFrame(
        {
            column: text(values)
            if column in _TEXTS
            else pd.array(values, _TYPES.get(column, "Float64"))
            for column, values in columns.items()
        }
    )
