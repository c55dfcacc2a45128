"""Runs the revisions on the connection that a write hands over, else on WAREHOUSE_DB."""

import os
from pathlib import Path

# The dialect registers this itself only if Alembic was imported before the engine was made.
import duckdb_sqlalchemy.alembic_impl  # noqa: F401
import sqlalchemy as sa
from alembic import context

from loaders.store.schema import metadata, open_engine


def migrate(connection: sa.Connection) -> None:
    connection.exec_driver_sql("create schema if not exists store")
    context.configure(connection, target_metadata=metadata, version_table_schema="store")
    with context.begin_transaction():
        context.run_migrations()


if "connection" in context.config.attributes:
    migrate(context.config.attributes["connection"])
else:
    with open_engine(Path(os.environ.get("WAREHOUSE_DB", "warehouse.duckdb"))).begin() as own:
        migrate(own)
