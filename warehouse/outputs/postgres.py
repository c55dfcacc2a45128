"""Publish the analysts' tables to PostgreSQL.

Rows are deleted and copied in again inside one transaction. The tables themselves stay, and with
them their grants and the views on them. TRUNCATE, or swapping tables, would block readers or show
an older snapshot empty tables.
"""

import re
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote

from loaders.errors import WarehouseError
from loaders.observations.names import literal
from warehouse.answers.answer import Answer
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Database, Location, Row, reading

if TYPE_CHECKING:
    import psycopg

    Connection = psycopg.Connection[Any]

# A table is ours if its key has this name.
_KEY_SUFFIX = "_warehouse_key"
_REFERENCES = {"country_iso3": "countries", "survey_id": "surveys"}
_TYPES = {"DOUBLE": "double precision", "VARCHAR": "text"}
_LONGEST_NAME = 63
# A primary key cannot hold nulls, such as the age of a measure that has none.
_NULLABLE_KEYS = (
    "associations",
    "marriage_scenarios",
    "measures",
    "population_figures",
    "reproduction",
)
# These name countries and surveys whether or not those have survey figures.
_UNLINKED = (
    "boundary_changes",
    "reproduction",
    "contraceptive_needs",
    "plans",
    "population_figures",
    "projected_population",
    "projections",
    "supply_factors",
)


def _name(*parts: str) -> str:
    return ".".join('"' + part.replace('"', '""') + '"' for part in parts)


def _without_password(text: str, url: str) -> str:
    pattern = r"://[^:/]*:(.+)@|password\s*=\s*(?:'((?:[^'\\]|\\.)*)'|([^&\s]+))"
    for found in re.findall(pattern, url, re.IGNORECASE):
        # An unescaped @ or / splits a password, and the driver then quotes it in pieces.
        pieces = {p for secret in found for p in (secret, *re.split(r"[@/:?&#%]", secret)) if p}
        for piece in sorted(pieces | set(map(unquote, pieces)), key=len, reverse=True):
            text = text.replace(piece, "***")
    return text


def _existing(connection: "Connection", schema: str, tables: list[str]) -> dict[str, set[str]]:
    """The columns of the tables that we made before. Anything else in the way is refused."""
    found = connection.execute(
        """select relname,
            exists (select from pg_constraint where conrelid = c.oid and conname = relname || %s),
            array(select attname::text from pg_attribute where attrelid = c.oid and attnum > 0),
            array(select conrelid::regclass::text from pg_constraint
                where confrelid = c.oid and confdeltype not in ('a', 'r'))
        from pg_class as c join pg_namespace as n on relnamespace = n.oid
        where nspname = %s and relname = any(%s) order by 1""",
        (_KEY_SUFFIX, schema, tables),
    ).fetchall()
    if foreign := [name for name, is_ours, *_ in found if not is_ours]:
        raise WarehouseError(
            f"Schema {schema} already has {', '.join(foreign)}, which publish did not create. "
            "Choose another with --schema."
        )
    if cascading := [table for *_, tables in found for table in tables]:
        raise WarehouseError(
            f"Publishing would change rows of {', '.join(cascading)}, through an ON DELETE action."
        )
    return {name: set(columns) for name, _, columns, _ in found}


def _shape(connection: "Connection", schema: str, columns: list[Row], has: set[str] | None) -> None:
    """Create a table, or add the columns of a newer release, and comment on them."""
    name = columns[0]["table_name"]
    table = _name(schema, name)
    definitions = [
        f"{_name(c['column_name'])} {_TYPES.get(c['data_type'], c['data_type'])}"
        for c in columns
        if c["column_name"] not in (has or ())
    ]
    if has is None:
        key = [column for column in columns if column["is_key"]]
        kind = "unique" if name in _NULLABLE_KEYS else "primary key"
        listed = ", ".join(_name(column["column_name"]) for column in key)
        definitions.append(f"constraint {_name(name + _KEY_SUFFIX)} {kind} ({listed})")
        connection.execute(f"create table {table} ({', '.join(definitions)})")
    elif definitions:
        connection.execute(f"alter table {table} add {', add '.join(definitions)}")
    comments = [f"comment on table {table} is {literal(columns[0]['table_description'])}"] + [
        f"comment on column {table}.{_name(c['column_name'])} is {literal(c['description'])}"
        for c in columns
    ]
    connection.execute(";".join(comments))


def _link(connection: "Connection", schema: str, columns: list[Row]) -> None:
    """Foreign keys, from which BI tools learn their joins."""
    name = columns[0]["table_name"]
    for column in (c["column_name"] for c in columns):
        if _REFERENCES.get(column, name) != name and name not in _UNLINKED:
            connection.execute(
                f"alter table {_name(schema, name)} add foreign key ({column}) "
                f"references {_name(schema, _REFERENCES[column])} deferrable initially deferred"
            )


def _fill(connection: "Connection", database: Database, schema: str, columns: list[Row]) -> int:
    name = columns[0]["table_name"]
    listed = ", ".join(_name(column["column_name"]) for column in columns)
    connection.execute(f"delete from {_name(schema, name)}")
    with tempfile.TemporaryDirectory() as folder, connection.cursor() as cursor:
        file = Path(folder, "rows.csv")
        database.connection.execute(
            f"copy (select {listed} from {name}) to {literal(file)} (header false)"
        )
        statement = f"copy {_name(schema, name)} ({listed}) from stdin (format csv)"
        with cursor.copy(statement) as copy, file.open("rb") as rows:
            while block := rows.read(1 << 20):
                copy.write(block)
        return cursor.rowcount


def _replace_all(
    connection: "Connection", database: Database, schema: str, progress: Progress
) -> list[Row]:
    tables = defaultdict(list)
    for column in database.rows("select * from data_dictionary order by table_name, position"):
        tables[column["table_name"]].append(column)
    connection.execute("select pg_advisory_xact_lock(hashtext(%s))", (schema + _KEY_SUFFIX,))
    # Asking to create a schema that exists would need a right that its user may lack.
    if not connection.execute("select from pg_namespace where nspname = %s", (schema,)).rowcount:
        connection.execute(f"create schema {_name(schema)}")
    existing = _existing(connection, schema, list(tables))
    for name, columns in tables.items():
        _shape(connection, schema, columns, existing.get(name))
    rows = []
    for done, (name, columns) in enumerate(tables.items()):
        progress("Copying the tables", done, len(tables))
        count = _fill(connection, database, schema, columns)
        rows.append({"schema": schema, "table": name, "rows": count})
    connection.execute("set constraints all immediate")
    for name, columns in tables.items():
        if name not in existing:
            _link(connection, schema, columns)
        connection.execute(f"analyze {_name(schema, name)}")
    return rows


def publish(
    url: str, *, schema: str = "fertility", db: Location = None, progress: Progress = silent
) -> Answer:
    """Copy the tables, with their comments and keys, into a PostgreSQL schema."""
    try:
        import psycopg
    except ImportError:
        raise WarehouseError(
            'Publishing needs the extra `postgres`. In a clone: pip install ".[postgres]"'
        ) from None
    if not 0 < len(schema.encode()) <= _LONGEST_NAME:
        raise WarehouseError(f"A schema's name has 1 to {_LONGEST_NAME} bytes.")
    address = re.sub(r"^(postgres(?:ql)?)\+\w+://", r"\1://", url)  # SQLAlchemy's spelling.
    try:
        options = {"connect_timeout": 10} | psycopg.conninfo.conninfo_to_dict(address)
    except psycopg.Error:  # Its message would quote the address.
        options = {}
    if len(options) < 2:
        raise WarehouseError("The address is not like postgresql://user@host/database.")
    with reading(db) as database:
        try:
            conninfo = psycopg.conninfo.make_conninfo("", **options)
            with psycopg.connect(conninfo, client_encoding="utf8") as connection:
                rows = _replace_all(connection, database, schema, progress)
        except psycopg.Error as error:
            cause = _without_password(str(error).strip(), url)
            raise WarehouseError(f"Nothing was published. PostgreSQL said: {cause}") from None
        return Answer(rows, notes=database.warnings)
