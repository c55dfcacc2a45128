"""Run models as dbt compiled them in the last build, without dbt, into temporary tables."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path

import duckdb


def _run_model(connection: duckdb.DuckDBPyConnection, model: str, given: Collection[str]) -> None:
    """Make `temp.<model>`, after the intermediate models that it needs.

    The caller has made a temporary table for each of `given`, named like `store_scenarios`. Those
    stand in for the database's own, and the rest of `main` and `store` is read as it is.
    """
    rows = connection.execute("select model, catalog, sql from intermediate.compiled_sql")
    compiled = {name: (catalog, sql) for name, catalog, sql in rows.fetchall()}
    made = set(given)

    def relation(match: re.Match[str]) -> str:
        schema, name = match.groups()
        if f"{schema}_{name}" not in made:
            if schema != "intermediate":
                return f"{schema}.{name}"
            create(name, f"{schema}_{name}")
        return f"temp.{schema}_{name}"

    def create(name: str, table: str) -> None:
        catalog, sql = compiled[name]
        sql = re.sub(rf'"{re.escape(catalog)}"\."(\w+)"\."(\w+)"', relation, sql)
        connection.execute(f"create or replace temp table {table} as from ({sql}\n)")
        made.add(table)

    create(model, model)


def run_scenarios(
    connection: duckdb.DuckDBPyConnection,
    series: str,
    parameters: Mapping[str, object] | None = None,
    given: Collection[str] = (),
) -> None:
    """Make `temp.scenarios`. `series` selects each one's source, country and subgroup."""
    connection.execute(
        f"""create or replace temp table main_populations as from main.populations
        semi join ({series}) using (source, country_iso3, dimension, subgroup)""",
        parameters,
    )
    [(first, last)] = connection.execute(
        """select coalesce(min(population_id), 0), coalesce(max(population_id), 0)
        from temp.main_populations"""
    ).fetchall()
    # The range lets DuckDB pass over most of a large table.
    own = f"""population_id between {first} and {last}
        and population_id in (select population_id from temp.main_populations)"""
    narrowed = {
        "main_measures": f"from main.measures where {own}",
        "intermediate_int_labels": f"from intermediate.int_labels where {own}",
        "intermediate_int_perturbations": "from intermediate.int_perturbations limit 0",
    }
    for name, sql in narrowed.items():
        connection.execute(f"create or replace temp table {name} as {sql}")
    _run_model(connection, "scenarios", {"main_populations", *narrowed, *given})


def rebuild_scenarios(path: Path) -> None:
    """Recompute the table `scenarios` in a working copy, which takes less than starting dbt."""
    with duckdb.connect(path, config={"enable_external_access": False}) as connection:
        saved = "select scenarios.source, country_iso3, dimension, subgroup from store.scenarios"
        run_scenarios(connection, f"{saved} join main.surveys using (survey_id)")
        connection.execute(
            "delete from warehouse.main.scenarios;"
            "insert into warehouse.main.scenarios from temp.scenarios; checkpoint"
        )
