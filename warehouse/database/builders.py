"""Bring a working copy's tables up to date: by repeating dbt's steps if we can, else with dbt."""

from contextlib import ExitStack
from pathlib import Path

import duckdb

from warehouse.database import quick_build, steps
from warehouse.database.dbt_build import DbtBuild
from warehouse.database.locations import project_checksum
from warehouse.database.progress import BUILDING, Progress
from warehouse.database.reading import Database
from warehouse.database.steps import Connection, Relation


def _changed_tables(before: Connection, after: Connection) -> set[Relation] | None:
    """The store's tables that differ. None after a load, which reaches nearly every model."""

    def is_same(relation: Relation) -> bool:
        return quick_build.digest(before, relation) == quick_build.digest(after, relation)

    if not is_same(Relation("store", "loads")):
        return None
    tables = (relation for relation, _, _ in steps.existing_relations(after))
    return {table for table in tables if table.schema == "store" and not is_same(table)}


class Builder:
    """Made before the change, so that dbt, if it is needed, starts while the files are read."""

    def __init__(
        self, stack: ExitStack, folder: Path, original: Database | None, with_dbt: bool
    ) -> None:
        self._original, self._unit_tests = original, with_dbt
        self._project = project_checksum()
        self._steps = [] if with_dbt else steps.cached_steps(self._project)
        self._dbt = None
        if not self._steps or not all(step.is_repeatable for step in self._steps):
            self._dbt = DbtBuild(folder, self._project)
            stack.callback(self._dbt.stop)

    def _build_with_dbt(self, dbt: DbtBuild, copy: Path, path: Path, progress: Progress) -> None:
        planned = dbt.planned_relations()
        with duckdb.connect(copy) as connection:
            steps.make_room(connection, path, planned, keep=False)
            connection.execute("delete from store.build_steps")
            threads = quick_build.steps_at_once(connection)
        dbt.run(progress, self._unit_tests, threads)
        with duckdb.connect(copy) as connection:
            steps.sign_build(connection, self._project)

    def _repeat(self, copy: Path, path: Path, progress: Progress) -> None:
        with quick_build.connect(copy) as connection:
            changed = None
            if self._original and self._original.is_current():
                changed = _changed_tables(self._original.connection, connection)
            planned = [step.relation for step in self._steps if step.kind != "test"]
            steps.make_room(connection, path, planned, keep=changed is not None)
            quick_build.repeat(connection, self._steps, changed, progress)
            if changed is None:
                steps.record(connection, self._steps, self._project)

    def build(self, copy: Path, path: Path, progress: Progress) -> None:
        """`path` is the file that the copy will replace, for messages."""
        progress(BUILDING, 0, 0)
        if self._dbt:
            self._build_with_dbt(self._dbt, copy, path, progress)
        else:
            self._repeat(copy, path, progress)
