"""Open a file's store for writing, at this release's revision."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config

from loaders import schema
from loaders.methods import store_reference
from loaders.names import literal
from warehouse.locations import MIGRATIONS


def migrate(connection: sa.Connection, revision: str = "head") -> None:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, revision)


def _comment(connection: sa.Connection) -> None:
    """Comments come from `schema`, so that rewording one needs no migration."""
    statements = [
        "comment on table store.alembic_version is 'The format of this store'",
        "comment on column store.alembic_version.version_num is 'The last migration applied'",
    ]
    for table in schema.metadata.tables.values():
        statements.append(f"comment on table {table} is {literal(table.comment)}")
        statements += [
            f'comment on column {table}."{column.name}" is {literal(column.comment)}'
            for column in table.c
        ]
    connection.exec_driver_sql(";".join(statements))


@contextmanager
def open_store(path: Path) -> Iterator[sa.Connection]:
    """One transaction. A failure of the disk is raised as DuckDB's own error."""
    try:
        with schema.open_engine(path).connect() as connection:
            migrate(connection)
            _comment(connection)
            connection.commit()
            store_reference(connection)
            yield connection
            connection.commit()
    except sa.exc.DBAPIError as error:
        raise error.orig or error from None
