"""Run the dbt models that compute scenarios, without dbt, on a few populations.

A simulation is therefore the very SQL of `indices`, and a saved scenario gives the same numbers.
"""

from collections.abc import Mapping, Sequence

from loaders.store.settings import Setting, describe
from warehouse.database.compiled import run_model
from warehouse.database.reading import Database, Row


def run_scenarios(
    database: Database, start: Row, scenarios: Mapping[str, Sequence[Setting]]
) -> dict[str, Row]:
    """`start` has a source, survey, dimension, subgroup and method."""
    series = """source = $source and dimension = $dimension and subgroup = $subgroup
        and country_iso3 = $country_iso3"""
    keys = {key: start[key] for key in ("source", "dimension", "subgroup", "country_iso3")}
    saved = [start | {"scenario": k, "settings": describe(v)} for k, v in scenarios.items()]
    settings = [{"scenario": k} | s._asdict() for k, found in scenarios.items() for s in found]
    given: dict[str, tuple[str, Mapping[str, object]]] = {
        "main_populations": (f"from db.main.populations where {series}", keys),
        "main_measures": (f"from db.main.measures where {series}", keys),
        "main_methods": (
            "from db.main.methods where method = $method",
            {"method": start["method"]},
        ),
        "intermediate_int_perturbations": ("from db.intermediate.int_perturbations limit 0", {}),
        "intermediate_int_labels": (f"from db.intermediate.int_labels where {series}", keys),
        "store_scenarios": ("select unnest($rows, recursive := true)", {"rows": saved}),
        "store_scenario_settings": (
            """select unnest(cast($rows as struct(scenario text, measure text, age text,
                contraceptive text, value double, choice text)[]), recursive := true)""",
            {"rows": settings},
        ),
    }
    for name, (sql, parameters) in given.items():
        database.connection.execute(f"create or replace temp table {name} as {sql}", parameters)
    run_model(database.connection, "scenarios", given)
    return {row["scenario"]: row for row in database.rows("from temp.scenarios")}


def inputs_used(database: Database, population_id: int) -> dict[str | None, Row]:
    """After `run_scenarios`: the row of `int_indices` for each scenario. None is the survey."""
    used = "from temp.intermediate_int_indices where population_id = $id"
    return {row["scenario"]: row for row in database.rows(used, id=population_id)}
