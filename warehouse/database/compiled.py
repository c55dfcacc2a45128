"""Run a model as dbt compiled it, on other inputs, into temporary tables."""

import re
import tempfile
from collections.abc import Collection
from pathlib import Path

from warehouse.database.locations import COPY_NAME, project_checksum
from warehouse.database.progress import silent
from warehouse.database.reading import Database
from warehouse.database.steps import RELATION, Step, cached_steps


def compiled_steps() -> list[Step]:
    """From the cache. If it is empty, dbt fills it by building an empty database."""
    project = project_checksum()
    if steps := cached_steps(project):
        return steps
    from warehouse.database.writing import writing

    with tempfile.TemporaryDirectory() as folder, writing(Path(folder, COPY_NAME), silent):
        pass
    return cached_steps(project)


def _key(schema: str, name: str) -> str:
    """Some tables of the store have the names of models."""
    return f"store_{name}" if schema == "store" else name


def run_model(database: Database, model: str, given: Collection[str]) -> None:
    """Make `temp.<model>`, after each model between it and the given tables.

    The caller has made a temporary table for each name in `given`, which stands in for the
    database's own. A table that depends on none of them is read as it is.
    """
    compiled = {s.table_name: s.code for s in compiled_steps() if s.kind in ("sql", "view")}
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
