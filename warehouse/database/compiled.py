"""Run a model as dbt compiled it, on other inputs, into temporary tables."""

import re
from collections.abc import Collection

from warehouse.database.reading import Database
from warehouse.database.steps import RELATION


def _key(schema: str, name: str) -> str:
    """Some tables of the store have the names of models."""
    return f"store_{name}" if schema == "store" else name


def run_model(database: Database, model: str, given: Collection[str]) -> None:
    """Make `temp.<model>`, after each model between it and the given tables.

    The caller has made a temporary table for each name in `given`, which stands in for the
    database's own. A table that depends on none of them is read as it is.
    """
    database.confine()  # The compiled SQL comes from the file, which anyone may have written.
    steps = "select table_name, code from store.build_steps where kind = 'sql'"
    compiled = dict(database.connection.execute(steps).fetchall())
    is_temporary = dict.fromkeys(given, True)

    def resolve(match: re.Match[str]) -> str:
        schema, name = match.groups()
        key = _key(schema, name)
        if key not in is_temporary:
            is_temporary[key] = key in compiled and make(key)
        return f"temp.{key}" if is_temporary[key] else f"db.{schema}.{name}"

    def make(name: str) -> bool:
        sql = RELATION.sub(resolve, compiled[name])
        if not any(is_temporary[_key(*names)] for names in RELATION.findall(compiled[name])):
            return False
        database.connection.execute(f"create or replace temp table {name} as from ({sql}\n)")
        return True

    make(model)
