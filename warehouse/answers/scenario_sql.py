"""Run the dbt models that compute scenarios, without dbt, on a few populations.

A simulation is therefore the very SQL of `indices`, and a saved scenario gives the same numbers.
These models may use no Jinja but `ref`.
"""

import re
from collections.abc import Mapping, Sequence

from loaders.settings import Setting, describe
from warehouse.database import Database, Row
from warehouse.locations import model_files

_REF = re.compile(r"\{\{ ref\('(\w+)'\) \}\}")


def _create(database: Database, name: str, done: set[str]) -> None:
    """Make a model, after the intermediate ones that it needs, as a temporary table."""
    sql = model_files()[name].read_text(encoding="utf-8")
    done.add(name)
    for needed in _REF.findall(sql):
        if needed.startswith("int_") and needed not in done:
            _create(database, needed, done)
    plain = _REF.sub(r"\1", sql)
    database.connection.execute(f"create or replace temp table {name} as {plain}")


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
        "populations": (f"from db.main.populations where {series}", keys),
        "measures": (f"from db.main.measures where {series}", keys),
        "methods": ("from db.main.methods where method = $method", {"method": start["method"]}),
        "int_shifts": ("from db.intermediate.int_shifts limit 0", {}),
        "stg_scenarios": ("select unnest($rows, recursive := true)", {"rows": saved}),
        "stg_scenario_settings": (
            """select * replace (nullif(age, '') as age, nullif(contraceptive, '') as contraceptive)
            from (select unnest(cast($rows as struct(scenario text, measure text, age text,
                contraceptive text, value double, choice text)[]), recursive := true))""",
            {"rows": settings},
        ),
    }
    for name, (sql, parameters) in given.items():
        database.connection.execute(f"create or replace temp table {name} as {sql}", parameters)
    _create(database, "scenarios", set(given))
    rows = database.rows("select * from temp.scenarios")
    for name in (*given, "scenarios"):
        database.connection.execute(f"drop table temp.{name}")
    return {row["scenario"]: row for row in rows}
