"""Open a file's store for writing, at this release's revision."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

from loaders.errors import WarehouseError
from loaders.observations.names import literal
from loaders.store import schema
from loaders.store.methods import store_reference
from loaders.store.statements import tuples, values
from warehouse.database.locations import MIGRATIONS, revisions
from warehouse.database.quick_build import memory_limit


def migrate(connection: sa.Connection, revision: str = "head") -> None:
    from alembic import command  # Slow, and seldom needed.
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, revision)


def _comment(connection: sa.Connection) -> None:
    """Comments come from `schema`, so that no migration repeats them."""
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


def _bring_up_to_date(connection: sa.Connection) -> None:
    """A new store is made as `schema` declares it. A test holds the migrations to the same."""
    head = revisions()[-1]
    if not connection.exec_driver_sql("from duckdb_schemas() where schema_name = 'store'").all():
        connection.exec_driver_sql(
            "create schema store;"
            "create table store.alembic_version (version_num text primary key);"
            f"insert into store.alembic_version values ({literal(head)})"
        )
        schema.metadata.create_all(connection, checkfirst=False)
    elif values(connection, sa.text("from store.alembic_version")) != [head]:
        migrate(connection)
    else:
        return
    _comment(connection)
    connection.commit()


def _refuse_code(connection: sa.Connection) -> None:
    """A view in place of our table, or a macro in place of a function, would run in a write."""
    # These queries call no function by a name that a macro could have taken.
    views = sa.text("select view_name from system.main.duckdb_views() where schema_name = 'store'")
    functions = tuples(
        connection, "select distinct function_name, internal from system.main.duckdb_functions()"
    )
    builtin = {name.lower() for name, is_internal in functions if is_internal}
    found = [f"view store.{name}" for name in values(connection, views)]
    found += [
        f"macro {name}" for name, internal in functions if not internal and name.lower() in builtin
    ]
    if found:
        raise WarehouseError(
            f"The database has a {found[0]}, which a write would run in place of ours or DuckDB's. "
            "Drop it in a DuckDB client. The database is unchanged."
        )


@contextmanager
def open_store(
    path: Path, is_older: bool = False, is_current: bool = False
) -> Iterator[sa.Connection]:
    """One transaction. A failure of the disk is raised as DuckDB's own error.

    A store that `is_current` already has this release's methods, vocabulary and countries.
    """
    try:
        with schema.open_engine(path).connect() as connection:
            connection.exec_driver_sql(
                f"""set memory_limit = {literal(memory_limit())};
                set disabled_compression_methods = 'fsst'; set enable_external_access = false"""
            )
            _refuse_code(connection)
            _bring_up_to_date(connection)
            if is_older:
                from loaders.store.surveys import repair

                repair(connection)
            if not is_current:
                from loaders.store.surveys import refresh_countries

                store_reference(connection)
                refresh_countries(connection)
            yield connection
            connection.commit()
    except sa.exc.DBAPIError as error:
        raise error.orig or error from None
