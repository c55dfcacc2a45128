"""The user's own SQL."""

import duckdb

from loaders.errors import WarehouseError
from warehouse.answers.answer import Answer
from warehouse.database import Location, reading

_SELECT, _CREATE = duckdb.StatementType.SELECT, duckdb.StatementType.CREATE


def sql(query: str, *, db: Location = None) -> Answer:
    """Run one read-only query. It can reach no file but the database."""
    with reading(db, built=False) as database:
        connection = database.connection
        connection.execute("set enable_external_access = false; set lock_configuration = true")
        try:
            # A read-only connection would still let COPY write over the file itself.
            kinds = [statement.type for statement in connection.extract_statements(query)]
            # PIVOT is a SELECT that first creates a temporary type.
            if kinds[-1:] != [_SELECT] or any(kind != _CREATE for kind in kinds[:-1]):
                raise WarehouseError("`warehouse sql` is read-only, and runs one SELECT.")
            cursor = connection.execute(query)
            names = [column[0] for column in cursor.description]
            values = cursor.fetchall()
        except duckdb.Error as error:
            raise WarehouseError(str(error)) from None
        columns: list[str] = []
        for name in names:
            while name in columns:
                name += "_1"
            columns.append(name)
        rows = [dict(zip(columns, row, strict=True)) for row in values]
        return Answer(rows, notes=database.warnings, columns=columns)
