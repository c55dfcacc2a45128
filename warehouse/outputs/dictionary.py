"""The tables that users are given, as their dictionaries describe them."""

from itertools import groupby
from typing import NamedTuple

from warehouse.database.reading import Database

ANALYTICS = "analytics"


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


def described_tables(database: Database) -> list[Described]:
    """Those of `analytics`, and then those of `main`. No two have one name."""
    rows = database.connection.execute(
        f"""select schema, table_name, table_description,
            column_name, data_type, is_key, description
        from (
            select '{ANALYTICS}' as schema, * from analytics_dictionary
            union all by name select 'main' as schema, * from data_dictionary
        ) order by schema, table_name, position"""
    ).fetchall()
    return [
        Described(schema, name, description, [Column(*row[3:]) for row in columns])
        for (schema, name, description), columns in groupby(rows, lambda row: row[:3])
    ]
