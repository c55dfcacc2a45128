"""The user's own SQL."""

import re
from itertools import compress

import duckdb

from loaders.errors import WarehouseError
from warehouse.database.reading import Location, reading
from warehouse.render.answer import Listing, listing

_NUMERIC = re.compile(r"U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\(.*\)")


def sql(query: str, *, db: Location = None) -> Listing:
    """Run one read-only query. It can reach no file but the database."""
    if re.search("[\ud800-\udfff]", query):
        raise WarehouseError("The query is not valid UTF-8.")
    with reading(db, built=False) as database:
        connection = database.connection
        try:
            # A read-only connection would still let COPY write over the file itself.
            kinds = [statement.type for statement in connection.extract_statements(query)]
            if kinds == [duckdb.StatementType.MULTI]:
                # Any statement with a PIVOT is of this kind. As a subquery, it can only read.
                query = f"select * from ({query.rstrip().rstrip(';')}\n)"
            elif kinds != [duckdb.StatementType.SELECT]:
                raise WarehouseError("`warehouse sql` is read-only, and runs one SELECT.")
            cursor = connection.execute(query)
            names = [column[0] for column in cursor.description]
            numbers = [_NUMERIC.fullmatch(str(column[1])) for column in cursor.description]
            values = cursor.fetchall()
        except duckdb.Error as error:
            raise WarehouseError(str(error)) from None
        columns: list[str] = []
        for name in names:
            while name in columns:
                name += "_1"
            columns.append(name)
        rows = [dict(zip(columns, row, strict=True)) for row in values]
        answer = listing(rows, notes=database.warnings, keys=columns)
        answer.numbers = set(compress(columns, numbers))
        return answer
