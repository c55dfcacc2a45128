"""The steps that dbt compiled, and the record in `store.build_steps` of the tables that they made.

A step is run only from the user's own cache. The record is compared, and never run.
"""

import json
import re
from collections.abc import Collection, Iterable, Sequence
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
    kind: Literal["sql", "view", "python", "seed", "test"]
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


# For a process whose cache cannot be written.
_remembered: dict[str, list[Step]] = {}


def cached_steps(project: str) -> list[Step]:
    """The steps of this project's last build on this machine, whichever database it was of."""
    with suppress(OSError, ValueError, TypeError):
        rows = json.loads((project_cache(project) / "steps.json").read_bytes())
        return [Step(*row) for row in rows]
    return _remembered.get(project, [])


def sign_build(connection: Connection, project: str) -> None:
    """After dbt has built everything into an emptied record: move its steps to the cache."""
    rows = connection.execute(f"select {', '.join(Step._fields)} from store.build_steps").fetchall()
    _remembered[project] = [Step(*row) for row in rows]
    cache.keep(project_cache(project) / "steps.json", json.dumps(rows).encode())
    record(connection, _remembered[project], project)


def needed_for(steps: Sequence[Step], wanted: Collection[Relation]) -> list[Step]:
    """The steps that make these relations, and all that those read."""
    makers = {step.relation: step for step in steps if step.kind != "test"}
    found: dict[Relation, Step] = {}
    waiting = list(wanted)
    while waiting:
        relation = waiting.pop()
        if relation in makers and relation not in found:
            found[relation] = makers[relation]
            waiting += makers[relation].reads
    return list(found.values())


def record(connection: Connection, steps: Iterable[Step], project: str) -> None:
    """Say which tables this project made, from which loads."""
    without_code = [step._asdict() | {"code": None, "column_comments": None} for step in steps]
    connection.execute("delete from store.build_steps")
    shape = json.dumps([dict.fromkeys(Step._fields, "varchar")])
    connection.execute(
        """insert into store.build_steps by name
        select unnest(from_json($steps, $shape), recursive := true), $project as project,
            $revision as revision, (select max(load_id) from store.loads) as last_load_id""",
        {
            "steps": json.dumps(without_code),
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
    """Refuse to overwrite an analyst's relation. Drop ours, or with `keep` only the retired.

    The checkpoint frees their blocks for the new tables, or the file would hold both.
    """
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
    if not keep:
        connection.execute("checkpoint")


def indexes(connection: Connection) -> dict[str, str]:
    """The table of each index. An analyst made them all, since no model has one."""
    found = "select index_name, table_name from duckdb_indexes() order by all"
    return dict(connection.execute(found).fetchall())
