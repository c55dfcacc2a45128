"""The record that a build leaves in `store.build_steps`: what it ran, and which tables are its."""

import json
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

import duckdb

from loaders.errors import WarehouseError
from warehouse.database import cache
from warehouse.database.locations import project_cache, revisions

Connection = duckdb.DuckDBPyConnection
# How dbt names a table in compiled code. In a Python model the quotes are escaped.
RELATION = re.compile(r'"(\w+)\\?"\.\\?"(\w+)\\?"')


class Relation(NamedTuple):
    schema: str
    name: str

    def __str__(self) -> str:
        return ".".join('"' + part.replace('"', '""') + '"' for part in self)


class Step(NamedTuple):
    name: str
    kind: Literal["sql", "python", "seed", "test"]
    schema_name: str
    table_name: str
    definition: str
    table_comment: str | None
    column_comments: str | None
    code: str
    is_repeatable: bool
    checksum: str

    @property
    def relation(self) -> Relation:
        return Relation(self.schema_name, self.table_name)

    @property
    def reads(self) -> set[Relation]:
        return {Relation(*names) for names in RELATION.findall(self.code)} - {self.relation}


def recorded_steps(connection: Connection, project: str) -> list[Step]:
    """The steps of the last build, if all of it was of this project. Else none."""
    fields = ", ".join(Step._fields)
    rows = connection.execute(f"select project, {fields} from store.build_steps").fetchall()
    if any(row[0] != project for row in rows):
        return []
    return [Step(*row[1:]) for row in rows]


def cached_steps(project: str) -> list[Step]:
    """The steps of this project's last build on this machine, whichever database it was of."""
    with suppress(OSError, ValueError, TypeError):
        rows = json.loads((project_cache(project) / "steps.json").read_bytes())
        return [Step(*row) for row in rows]
    return []


def sign_build(connection: Connection, project: str) -> None:
    """After dbt has built everything: say which project that was, and cache its steps."""
    connection.execute("update store.build_steps set project = ?", [project])
    steps = recorded_steps(connection, project)
    cache.keep(project_cache(project) / "steps.json", json.dumps(steps).encode())


def record(connection: Connection, steps: Iterable[Step], project: str) -> None:
    """After the steps were repeated without dbt."""
    connection.execute("delete from store.build_steps")
    shape = json.dumps([dict.fromkeys(Step._fields, "varchar")])
    connection.execute(
        """insert into store.build_steps by name
        select unnest(from_json($steps, $shape), recursive := true), $project as project,
            $revision as revision, (select max(load_id) from store.loads) as last_load_id""",
        {
            "steps": json.dumps([step._asdict() for step in steps]),
            "shape": shape,
            "project": project,
            "revision": revisions()[-1],
        },
    )


def existing_relations(connection: Connection) -> list[tuple[Relation, str, bool]]:
    """Each relation, whether it is a table or a view, and whether a build made it.

    One that has lost both its columns and its comment was replaced by someone else's.
    """
    rows = connection.execute(
        """with present as (
            select database_name, schema_name, table_name, 'table' as kind, sql, comment
            from duckdb_tables()
            union all
            select database_name, schema_name, view_name, 'view', sql, comment from duckdb_views()
        )
        select present.schema_name, present.table_name, present.kind, exists (
            from store.build_steps as steps
            where (steps.schema_name, steps.table_name) = (present.schema_name, present.table_name)
                and (steps.definition = present.sql or steps.table_comment = present.comment)
        )
        from present where database_name = current_database() order by all"""
    ).fetchall()
    return [(Relation(schema, name), kind, is_ours) for schema, name, kind, is_ours in rows]


def make_room(
    connection: Connection, path: Path, planned: Collection[Relation], keep: bool
) -> None:
    """Refuse to overwrite an analyst's relation. Drop ours, or with `keep` only the retired."""
    existing = existing_relations(connection)
    taken = {(schema.lower(), name.lower()) for schema, name in planned}
    clashes = [
        (f"{schema}.{name}".removeprefix("main."), name, kind)
        for (schema, name), kind, is_ours in existing
        if not is_ours and (schema.lower(), name.lower()) in taken
    ]
    if clashes:
        full_name, name, kind = clashes[0]
        raise WarehouseError(
            f"A build would overwrite your own {kind} {', '.join(c[0] for c in clashes)} in "
            f"{path}. Rename it in a DuckDB client, as with: alter {kind} {full_name} rename to "
            f"my_{name}"
        )
    for relation, kind, is_ours in existing:
        if is_ours and not (keep and relation in planned):
            connection.execute(f"drop {kind} {relation}")
