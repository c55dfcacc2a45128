"""Run models as dbt compiled them in the last build, without dbt, into temporary tables."""

import re
from collections.abc import Collection

import duckdb


def run_model(connection: duckdb.DuckDBPyConnection, model: str, given: Collection[str]) -> None:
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
