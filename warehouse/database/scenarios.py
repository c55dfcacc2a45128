"""Run the dbt models that compute scenarios, without dbt, on one series.

A simulation is therefore the very SQL of `indices`, and a saved scenario gives the same numbers.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from loaders.store.settings import Setting, describe
from warehouse.database.compiled import run_model
from warehouse.database.reading import Database, Row

_AS_SURVEYED = (
    *("int_observations", "int_labels", "int_recipe_inputs"),
    *("int_unmet_need", "int_survey_links"),
)
_SETTING = """struct(
    scenario text, measure text, age text, contraceptive text, value double, choice text)"""


class Start(NamedTuple):
    """The population and method that a scenario changes."""

    source: str
    survey_id: str
    country_iso3: str
    dimension: str
    subgroup: str
    method: str


def run_scenarios(
    database: Database, start: Start, scenarios: Mapping[str, Sequence[Setting]]
) -> dict[str, Row]:
    """The row of the table `scenarios` that each would have, by name."""
    given: list[str] = []

    def stand_in(table: str, sql: str, **parameters: object) -> None:
        database.connection.execute(f"create or replace temp table {table} as {sql}", parameters)
        given.append(table)

    keys = {key: getattr(start, key) for key in ("source", "country_iso3", "dimension", "subgroup")}
    series = " and ".join(f"{key} = ${key}" for key in keys)
    stand_in("int_populations", f"from db.intermediate.int_populations where {series}", **keys)
    ids = database.column("select population_id from temp.int_populations order by 1")
    # A series' ids are consecutive, and a range lets DuckDB pass over most of a large table.
    for table in _AS_SURVEYED:
        own = f"population_id between {ids[0]} and {ids[-1]}"
        stand_in(table, f"from db.intermediate.{table} where {own}")
    for table in ("int_perturbations", "int_rival_values"):
        stand_in(table, f"from db.intermediate.{table} limit 0")
    saved = [
        start._asdict() | {"scenario": k, "settings": describe(v)} for k, v in scenarios.items()
    ]
    stand_in("store_scenarios", "select unnest($rows, recursive := true)", rows=saved)
    stand_in(
        "store_scenario_settings",
        f"select unnest(cast($rows as {_SETTING}[]), recursive := true)",
        rows=[{"scenario": k} | s._asdict() for k, found in scenarios.items() for s in found],
    )
    run_model(database, "scenarios", given)
    return {row["scenario"]: row for row in database.rows("from temp.scenarios")}


def inputs_used(database: Database, population_id: int, method: str) -> dict[str | None, Row]:
    """After `run_scenarios`: the calculation of each scenario. None is the survey."""
    used = "from temp.int_calculated_indices where population_id = $id and method = $method"
    return {row["scenario"]: row for row in database.rows(used, id=population_id, method=method)}


def surveyed_figures(database: Database, population_id: int) -> list[tuple[Any, ...]]:
    """After `run_scenarios`: the measure, age, contraceptive and value of each observation."""
    return database.tuples(
        """select measure, age, contraceptive, value from temp.int_observations
        where population_id = $id""",
        id=population_id,
    )
