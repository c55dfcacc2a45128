"""The tables that users are given, as their dictionaries describe them."""

import re
from itertools import groupby
from typing import NamedTuple

from loaders.errors import WarehouseError, quoted
from warehouse.database.reading import Database

ANALYTICS = "analytics"
_NAME = re.compile(r"[a-z][a-z0-9_]*")
_TYPES = ("BIGINT", "BOOLEAN", "DATE", "DOUBLE", "INTEGER", "TIMESTAMP", "VARCHAR")


class Column(NamedTuple):
    name: str
    data_type: str
    is_key: bool
    description: str


class Described(NamedTuple):
    schema: str
    name: str
    description: str
    columns: list[Column]

    @property
    def relation(self) -> str:
        return f"{self.schema}.{self.name}"

    @property
    def short_name(self) -> str:
        """Its name alone, unless that means a table of `main`."""
        return self.relation if self.relation == f"{ANALYTICS}.countries" else self.name


def described_tables(database: Database) -> list[Described]:
    """Those of `analytics`, and then those of `main`. Both have a table `countries`."""
    rows = database.connection.execute(
        f"""select schema, table_name, table_description,
            column_name, data_type, is_key, description
        from (
            select '{ANALYTICS}' as schema, * from analytics_dictionary
            union all by name select 'main' as schema, * from data_dictionary
        ) order by schema, table_name, position"""
    ).fetchall()
    # These go into statements and file names, and the file may have come from anyone.
    for _, table, _, column, data_type, *_ in rows:
        if not (_NAME.fullmatch(table) and _NAME.fullmatch(column) and data_type in _TYPES):
            raise WarehouseError(
                f"The dictionary's row for {quoted(f'{table}.{column}')} is not one of ours. "
                "`warehouse build` restores the tables."
            )
    return [
        Described(schema, name, description, [Column(*row[3:]) for row in columns])
        for (schema, name, description), columns in groupby(rows, lambda row: row[:3])
    ]
