"""Repeat the steps that dbt compiled, in this process: its models, seeds and data tests.

A step runs only if a table that it reads has changed. After a load, all of them have.
"""

import os
import runpy
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import duckdb

from loaders.errors import WarehouseError
from loaders.observations.names import literal
from warehouse.database.locations import PROJECT, model_file
from warehouse.database.progress import BUILDING, Progress
from warehouse.database.steps import Connection, Relation, Step, existing_relations

# As in profiles.yml, which gives the reasons.
SETTINGS = {
    "disabled_compression_methods": "fsst,alprd",
    "preserve_insertion_order": False,
    "write_buffer_row_group_count": 1,
}
FAILED = "The build failed, and the database is unchanged."
# With fewer, a query gains less from a second thread than running two steps at once does.
_FEW_FIGURES = 100_000
# With more, two steps at once can run out of memory.
_MANY_FIGURES = 3_000_000


def _figures(connection: Connection) -> int:
    [(count,)] = connection.execute("select count(*) from store.observations").fetchall()
    return int(count)


def steps_at_once(connection: Connection) -> int:
    """One step is planned or compiled while DuckDB runs the other."""
    return 2 if _figures(connection) < _MANY_FIGURES else 1


def memory_limit() -> str:
    return os.environ.get("WAREHOUSE_BUILD_MEMORY", "1800MB")


def connect(copy: Path) -> Connection:
    """A connection that reaches no file but the copy and the seeds."""
    connection = duckdb.connect(copy)
    settings = SETTINGS | {"memory_limit": memory_limit()}
    seeds = [str(path) for path in (PROJECT / "models" / "seeds").rglob("*.csv")]
    try:
        if _figures(connection) < _FEW_FIGURES:
            settings["threads"] = 1
        for name, value in settings.items():
            connection.execute(f"set global {name} = {literal(value)}")
        connection.execute(f"set allowed_paths = [{', '.join(map(literal, seeds))}]")
        connection.execute("set enable_external_access = false")
    except duckdb.Error as error:
        connection.close()
        raise WarehouseError(f"{FAILED}\n{error}") from None
    return connection


def digest(connection: Connection, relation: Relation) -> object:
    """Equal for equal rows, in any order."""
    return connection.execute(f"select sum(hash(t)) from {relation} as t").fetchone()


def _fill_from_python(cursor: Connection, step: Step) -> None:
    """The model is the installed file."""
    tables = {relation.name: relation for relation in step.reads}
    dbt = SimpleNamespace(
        ref=lambda *names: cursor.sql(f"from {tables[names[-1]]}"),
        source=lambda _, name: cursor.sql(f"from {tables[name]}"),
        config=lambda **_: None,
    )
    result = runpy.run_path(str(model_file(step.name, ".py")))["model"](dbt, cursor)
    for part in result if hasattr(result, "__next__") else [result]:
        cursor.register("python_model", part)
        cursor.execute(f"insert into {step.relation} by name from python_model").fetchall()
        cursor.unregister("python_model")
        cursor.execute("commit; begin")  # A transaction keeps every DataFrame that it has read.


def _rebuild(cursor: Connection, step: Step) -> None:
    comment = literal(step.table_comment) if step.table_comment else "null"
    kind = "view" if step.kind == "view" else "table"
    cursor.execute(
        f"""begin; drop {kind} if exists {step.relation}; {step.definition};
        comment on {kind} {step.relation} is {comment}; {step.column_comments or ""}"""
    )
    if step.kind == "python":
        _fill_from_python(cursor, step)
    elif step.kind == "seed":
        cursor.execute(f"copy {step.relation} from {literal(model_file(step.name, '.csv'))}")
    elif step.kind == "sql":
        cursor.execute(f"insert into {step.relation} by name ({step.code}\n)")
    cursor.execute("commit")


def _run(cursor: Connection, step: Step, may_be_same: bool) -> bool:
    """Run one step, and say whether its table changed."""
    try:
        if step.kind == "test":
            [(failures,)] = cursor.execute(f"select count(*) from ({step.code}\n)").fetchall()
            if failures:
                raise WarehouseError(f"{failures:,} rows fail this test.")
            return False
        may_be_same = may_be_same and step.kind != "view"
        before = digest(cursor, step.relation) if may_be_same else None
        _rebuild(cursor, step)
        return not may_be_same or digest(cursor, step.relation) != before
    except Exception as error:  # A Python model can raise anything.
        raise WarehouseError(f"{FAILED}\n{step.name}: {error}") from None


def repeat(
    connection: Connection,
    steps: Sequence[Step],
    changed: set[Relation] | None,
    progress: Progress,
) -> None:
    """`changed` has the store's tables that changed since the last build. None stands for all."""
    makers = {step.relation: step for step in steps if step.kind != "test"}
    for schema in {relation.schema for relation in makers}:
        connection.execute(f'create schema if not exists "{schema}"')
    present = {relation for relation, _, _ in existing_relations(connection)}
    reads = {step: step.reads for step in steps}
    order = TopologicalSorter({s: [makers[r] for r in reads[s] if r in makers] for s in steps})
    order.prepare()
    running: dict[Future[bool], tuple[Step, Connection]] = {}
    pool, done = ThreadPoolExecutor(steps_at_once(connection)), 0
    try:
        if changed is None:  # Python models need this slow import, and the first steps leave time.
            pool.submit(import_module, "scipy.special")
        while order.is_active():
            progress(BUILDING, done, len(steps))
            for step in order.get_ready():
                is_lost = step.kind != "test" and step.relation not in present
                if changed is None or is_lost or changed & reads[step]:
                    cursor, may_be_same = connection.cursor(), changed is not None and not is_lost
                    running[pool.submit(_run, cursor, step, may_be_same)] = step, cursor
                else:
                    order.done(step)
                    done += 1
            # The timeout lets Ctrl-C through on Windows.
            for future in wait(running, timeout=0.2, return_when=FIRST_COMPLETED).done:
                step, cursor = running.pop(future)
                cursor.close()
                if future.result() and changed is not None:
                    changed.add(step.relation)
                order.done(step)
                done += 1
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        while not all(future.done() for future in running):
            for _, cursor in running.values():
                cursor.interrupt()
            wait([future for future in running if not future.cancelled()], timeout=0.05)
