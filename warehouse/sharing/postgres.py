"""Publish the analysts' tables to PostgreSQL.

Rows are deleted and copied in again inside one transaction. The tables themselves stay, and with
them their grants and the views on them. TRUNCATE, or swapping tables, would block readers or show
an older snapshot empty tables.
"""

import re
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote

from loaders.errors import WarehouseError
from loaders.observations.names import literal
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Database, Location, Row, reading
from warehouse.render.answer import Listing, listing
from warehouse.sharing.dictionary import ANALYTICS, Described, described_tables

if TYPE_CHECKING:
    import psycopg

    Connection = psycopg.Connection[Any]

# A table is ours if its key has this name.
_KEY_SUFFIX = "_warehouse_key"
# For each schema, the tables that others refer to, and their keys. A dbt test covers each key.
_REFERRED_TO: dict[str, dict[str, tuple[str, ...]]] = {
    "main": {"countries": ("country_iso3",), "surveys": ("survey_id",)},
    ANALYTICS: {
        "countries": ("country_iso3",),
        "subgroups": ("dimension", "subgroup"),
        "contraceptives": ("contraceptive",),
        "indicators": ("indicator",),
    },
}
# Release 0.3 made keys to this table, which a survey that has only subgroups breaks.
_FORMER_HUB = "survey_indicators"
_TYPES = {"DOUBLE": "double precision", "VARCHAR": "text"}
_LONGEST_NAME = 63
# A primary key cannot hold nulls, such as the age of a measure that has none.
_NULLABLE_KEYS = (
    "associations",
    "marriage_scenarios",
    "measures",
    "population_figures",
    "provenance",
    "reproduction",
    "revisions",
)
# These name countries and surveys whether or not those have survey figures.
_UNLINKED = (
    "boundary_changes",
    "reproduction",
    "revisions",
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
                where confrelid = c.oid and confdeltype not in ('a', 'r')),
            case when not pg_has_role(relowner, 'usage') then relowner::regrole::text end
        from pg_class as c join pg_namespace as n on relnamespace = n.oid
        where nspname = %s and relname = any(%s) order by 1""",
        (_KEY_SUFFIX, schema, tables),
    ).fetchall()
    if foreign := [name for name, is_ours, *_ in found if not is_ours]:
        raise WarehouseError(
            f"Schema {schema} already has {', '.join(foreign)}, which publish did not create. "
            "Choose another with --schema."
        )
    if owners := [owner for *_, owner in found if owner]:
        raise WarehouseError(
            f"The tables of {schema} belong to the role {owners[0]}, and only their owner can add "
            f"columns and comments. Ask for `grant {owners[0]} to YOUR_ROLE`, or choose another "
            "schema with --schema."
        )
    if cascading := [table for *_, tables, _ in found for table in tables]:
        raise WarehouseError(
            f"Publishing would change rows of {', '.join(cascading)}, through an ON DELETE action."
        )
    return {name: set(columns) for name, _, columns, *_ in found}


def _shape(connection: "Connection", schema: str, table: Described, has: set[str] | None) -> None:
    """Create a table, or add the columns of a newer release, and comment on them."""
    name = _name(schema, table.name)
    definitions = [
        f"{_name(column.name)} {_TYPES.get(column.data_type, column.data_type)}"
        for column in table.columns
        if column.name not in (has or ())
    ]
    if has is None:
        kind = "unique" if table.name in _NULLABLE_KEYS else "primary key"
        key = ", ".join(_name(column.name) for column in table.columns if column.is_key)
        definitions.append(f"constraint {_name(table.name + _KEY_SUFFIX)} {kind} ({key})")
        connection.execute(f"create table {name} ({', '.join(definitions)})")
    elif definitions:
        connection.execute(f"alter table {name} add {', add '.join(definitions)}")
    # A publication needs to tell rows apart, and a key that may hold nulls cannot.
    if table.name in _NULLABLE_KEYS:
        connection.execute(f"alter table {name} replica identity full")
    comments = [f"comment on table {name} is {literal(table.description)}"] + [
        f"comment on column {name}.{_name(column.name)} is {literal(column.description)}"
        for column in table.columns
    ]
    connection.execute(";".join(comments))


def _foreign_keys(connection: "Connection", schema: str, table: Described) -> dict[str, str]:
    """The name of each, by the table that it refers to."""
    found = connection.execute(
        """select relname, conname from pg_constraint join pg_class on confrelid = pg_class.oid
        where conrelid = %s::regclass""",
        (_name(schema, table.name),),
    )
    return dict(found.fetchall())


def _link(connection: "Connection", schema: str, table: Described) -> None:
    """Foreign keys, from which BI tools learn their joins."""
    linked = {table.name, *_foreign_keys(connection, schema, table)}
    columns = {column.name for column in table.columns}
    for other, key in _REFERRED_TO[table.schema].items():
        if other not in linked and columns.issuperset(key) and table.name not in _UNLINKED:
            connection.execute(
                f"alter table {_name(schema, table.name)} add foreign key ({', '.join(key)}) "
                f"references {_name(schema, other)} deferrable initially deferred"
            )


def _fill(connection: "Connection", database: Database, schema: str, table: Described) -> int:
    assert database.writable
    listed = ", ".join(_name(column.name) for column in table.columns)
    connection.execute(f"delete from {_name(schema, table.name)}")
    with connection.cursor() as cursor:
        file = database.writable / "rows.csv"
        database.connection.execute(
            f"copy (select {listed} from {table.relation}) to {literal(file)} (header false)"
        )
        statement = f"copy {_name(schema, table.name)} ({listed}) from stdin (format csv)"
        with cursor.copy(statement) as copy, file.open("rb") as rows:
            while block := rows.read(1 << 20):
                copy.write(block)
        return cursor.rowcount


def _replace_all(
    connection: "Connection",
    database: Database,
    schema: str,
    tables: list[Described],
    progress: Progress,
) -> list[Row]:
    connection.execute("select pg_advisory_xact_lock(hashtext(%s))", (schema + _KEY_SUFFIX,))
    # Asking to create a schema that exists would need a right that its user may lack.
    if not connection.execute("select from pg_namespace where nspname = %s", (schema,)).rowcount:
        connection.execute(f"create schema {_name(schema)}")
    existing = _existing(connection, schema, [table.name for table in tables])
    connection.execute("set constraints all deferred")
    for table in tables:
        _shape(connection, schema, table, existing.get(table.name))
        if former := _foreign_keys(connection, schema, table).get(_FORMER_HUB):
            connection.execute(
                f"alter table {_name(schema, table.name)} drop constraint {_name(former)}"
            )
    rows = []
    for done, table in enumerate(tables):
        progress(f"Copying the tables of {schema}", done, len(tables))
        count = _fill(connection, database, schema, table)
        rows.append({"schema": schema, "table": table.name, "rows": count})
    connection.execute("set constraints all immediate")
    for table in tables:
        _link(connection, schema, table)
        connection.execute(f"analyze {_name(schema, table.name)}")
    return rows


def _replace_both(
    connection: "Connection", database: Database, schema: str, progress: Progress
) -> list[Row]:
    """A user who could fill `schema` before there was `analytics` still can."""
    tables, beside = described_tables(database), f"{schema}_{ANALYTICS}"
    main = [table for table in tables if table.schema != ANALYTICS]
    rows = _replace_all(connection, database, schema, main, progress)
    [(may_fill,)] = connection.execute(
        """select has_database_privilege(current_database(), 'create')
            or exists (select from pg_namespace where nspname = %s)""",
        (beside,),
    ).fetchall()
    if len(beside.encode()) > _LONGEST_NAME:
        database.warnings.append(f"analytics was left out: the name {beside} is too long.")
    elif not may_fill:
        database.warnings.append(
            f"analytics was left out. Have the schema {beside} created for you."
        )
    else:
        star = [table for table in tables if table.schema == ANALYTICS]
        rows += _replace_all(connection, database, beside, star, progress)
    return rows


def publish(
    url: str, *, schema: str = "fertility", db: Location = None, progress: Progress = silent
) -> Listing:
    """Copy the tables, with their comments and keys, into a PostgreSQL schema.

    The tables of `analytics` go to `<schema>_analytics`.
    """
    try:
        import psycopg
    except ImportError:
        raise WarehouseError(
            'Publishing needs the extra `postgres`. In a clone: pip install ".[postgres]"'
        ) from None
    if not 0 < len(schema.encode()) <= _LONGEST_NAME:
        raise WarehouseError(f"A schema's name has 1 to {_LONGEST_NAME} bytes.")
    # Accept SQLAlchemy's form of URL.
    address = re.sub(r"^(postgres(?:ql)?)\+\w+://", r"\1://", url)
    try:
        options = {"connect_timeout": 10} | psycopg.conninfo.conninfo_to_dict(address)
    except psycopg.Error:  # The driver's message would show the password.
        options = {}
    if len(options) < 2:
        raise WarehouseError("The address is not like postgresql://user@host/database.")
    with tempfile.TemporaryDirectory() as folder, reading(db, writable=Path(folder)) as database:
        try:
            conninfo = psycopg.conninfo.make_conninfo("", **options)
            with psycopg.connect(conninfo, client_encoding="utf8") as connection:
                rows = _replace_both(connection, database, schema, progress)
        except psycopg.Error as error:
            cause = _without_password(str(error).strip(), url)
            raise WarehouseError(f"Nothing was published. PostgreSQL said: {cause}") from None
        return listing(rows, notes=database.warnings)
