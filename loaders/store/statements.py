"""Pieces of SQL that the store's writers share."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

import sqlalchemy as sa

if TYPE_CHECKING:
    import pandas as pd

POPULATION = ("source", "survey_id", "dimension", "subgroup")
FIGURE = (*POPULATION, "measure", "age", "contraceptive")
# Up to this many rows are stored sooner than pandas is imported.
_FEW_ROWS = 10


class Counts(NamedTuple):
    """What a write did. `written` includes `replaced`."""

    written: int = 0
    replaced: int = 0
    removed: int = 0
    redescribed: int = 0


def tuples(connection: sa.Connection, sql: str) -> list[tuple[Any, ...]]:
    return [tuple(row) for row in connection.exec_driver_sql(sql)]


def same(left: str, right: str, columns: Sequence[str], operator: str = "=") -> str:
    return " and ".join(f"{left}.{column} {operator} {right}.{column}" for column in columns)


def insert_rows(
    connection: sa.Connection, table: sa.Table, rows: Sequence[Mapping[str, Any]]
) -> None:
    if len(rows) > _FEW_ROWS:
        import pandas as pd

        with registered(connection, new_rows=pd.DataFrame(rows, dtype=object)):
            connection.exec_driver_sql(f"insert into {table} by name from new_rows")
    elif rows:
        connection.execute(table.insert().values(list(map(dict, rows))))


def replace_rows(
    connection: sa.Connection, table: sa.Table, key: str, rows: Sequence[Mapping[str, Any]]
) -> None:
    """Store rows in place of all those that share a value of `key` with them."""
    if rows:
        keys = json.dumps(list({row[key] for row in rows}))
        among = "select unnest(from_json(:keys, '[\"text\"]'))"
        connection.execute(
            sa.text(f'delete from {table} where "{key}" in ({among})'), {"keys": keys}
        )
        insert_rows(connection, table, rows)


@contextmanager
def temporary_table(
    connection: sa.Connection, name: str, columns: str, rows: Sequence[Sequence[object]]
) -> Iterator[None]:
    import pandas as pd

    with registered(connection, given_rows=pd.DataFrame(rows, dtype=object)):
        connection.exec_driver_sql(
            f"create temp table {name} ({columns}); insert into {name} from given_rows"
        )
    yield
    connection.exec_driver_sql(f"drop table temp.{name}")


@contextmanager
def registered(connection: sa.Connection, **frames: "pd.DataFrame") -> Iterator[None]:
    duck: Any = connection.connection.driver_connection
    for name, frame in frames.items():
        duck.register(name, frame)
    yield
    for name in frames:
        duck.unregister(name)


def values(connection: sa.Connection, select: sa.Executable) -> list[Any]:
    """One column, read to its end: DuckDB registers no frame while a result is open."""
    return list(connection.scalars(select))
