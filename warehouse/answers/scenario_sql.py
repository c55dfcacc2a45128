"""Run the dbt models that compute scenarios, without dbt, on a few populations.

A simulation is therefore the very SQL of `indices`, and a saved scenario gives the same numbers.
"""

from collections.abc import Mapping, Sequence

from loaders.store.settings import Setting, describe
from warehouse.database.compiled import run_scenarios as run_compiled
from warehouse.database.reading import Database, Row


def run_scenarios(
    database: Database, start: Row, scenarios: Mapping[str, Sequence[Setting]]
) -> dict[str, Row]:
    """`start` has a source, survey, dimension, subgroup and method."""
    saved = [start | {"scenario": k, "settings": describe(v)} for k, v in scenarios.items()]
    settings = [{"scenario": k} | s._asdict() for k, found in scenarios.items() for s in found]
    given: dict[str, tuple[str, Mapping[str, object]]] = {
        "main_methods": (
            "from db.main.methods where method = $method",
            {"method": start["method"]},
        ),
        "store_scenarios": ("select unnest($rows, recursive := true)", {"rows": saved}),
        "store_scenario_settings": (
            """select unnest(cast($rows as struct(scenario text, measure text, age text,
                contraceptive text, value double, choice text)[]), recursive := true)""",
            {"rows": settings},
        ),
    }
    for name, (sql, parameters) in given.items():
        database.connection.execute(f"create or replace temp table {name} as {sql}", parameters)
    keys = {key: start[key] for key in ("source", "country_iso3", "dimension", "subgroup")}
    series = "select " + ", ".join(f"${key} as {key}" for key in keys)
    run_compiled(database.connection, series, keys, given)
    return {row["scenario"]: row for row in database.rows("from temp.scenarios")}


def inputs_used(database: Database, population_id: int) -> dict[str | None, Row]:
    """After `run_scenarios`: the row of `int_indices` for each scenario. None is the survey."""
    used = "from temp.intermediate_int_indices where population_id = $id"
    return {row["scenario"]: row for row in database.rows(used, id=population_id)}
