"""Name, describe, combine, prefer and remove sources."""

from collections.abc import Sequence

import sqlalchemy as sa

from loaders.bundled import bundled_sources
from loaders.errors import WarehouseError, suggestion
from loaders.observations.names import tidy
from loaders.store import schema
from loaders.store.statements import insert_rows, replace_rows, values
from loaders.store.surveys import settle_surveys

BUNDLED = "bundled"
_PUBLISHERS = ("dhs", "microdata")


def bundled_names(connection: sa.Connection) -> dict[str, str]:
    """The name that each bundled source has here. A user who had that name first keeps it."""
    table = schema.sources
    taken = set(values(connection, sa.select(table.c.source).where(table.c.predates_bundle)))
    names = (bundled.source for bundled in bundled_sources())
    return {name: f"{name}_bundled" if name in taken else name for name in names}


def has_any_source(connection: sa.Connection) -> bool:
    return bool(values(connection, sa.select(schema.sources.c.source).limit(1)))


def _combined(connection: sa.Connection) -> list[str]:
    return values(connection, sa.select(schema.combinations.c.source))


def check_loadable(connection: sa.Connection, source: str) -> None:
    if source in _combined(connection):
        raise WarehouseError(f"{source} is combined from other sources. Load into one of those.")


def save_combination(
    connection: sa.Connection, name: str, base: str, fillers: Sequence[str]
) -> None:
    """Store a combination, in place of any of that name."""
    members, combined = [base, *fillers], _combined(connection)
    if not fillers or len(set(members)) < len(members):
        raise WarehouseError("Name a base and at least one other source to fill it, each once.")
    for member in members:
        check_source(connection, member)
        if member in combined:
            raise WarehouseError(f"{member} is itself combined. Name the sources that it draws on.")
    taken = [
        *values(connection, sa.select(schema.sources.c.source)),
        *bundled_names(connection).values(),
    ]
    taken += values(connection, sa.select(schema.combinations.c.member))
    if name in (*taken, *_PUBLISHERS) and name not in combined:
        raise WarehouseError(f"The name {name} belongs to another source. Choose a new one.")
    rows = [{"source": name, "position": n, "member": member} for n, member in enumerate(members)]
    replace_rows(connection, schema.combinations, "source", rows)
    describe_source(connection, name, None)


def source_for_file(connection: sa.Connection, name: str, format: str) -> str:
    """A file's own name, unless that would put it among figures that are not its kind."""
    loads = schema.loads
    formats = set(values(connection, sa.select(loads.c.format).filter_by(source=name)))
    is_publishers = name in _PUBLISHERS and formats and format not in formats
    is_bundled = name.casefold() in bundled_names(connection).values()
    return f"{name}_own" if is_publishers or is_bundled or name in _combined(connection) else name


def describe_source(
    connection: sa.Connection, source: str, citation: str | None, caveat: str | None = None
) -> None:
    """Store a source, keeping the citation and caveat that are not given."""
    table = schema.sources
    old = connection.execute(table.select().filter_by(source=source)).mappings().all()
    given = {
        name: tidy(text) for name, text in (("citation", citation), ("caveat", caveat)) if text
    }
    replace_rows(
        connection, table, "source", [(dict(old[0]) if old else {"source": source}) | given]
    )


def check_source(connection: sa.Connection, source: str) -> None:
    known: list[str] = sorted(values(connection, sa.select(schema.sources.c.source)))
    if source not in known and source in ("merged", "merged_bundled"):
        raise WarehouseError(
            f"Every build makes {source} from the other sources, so it cannot be removed, "
            "preferred or combined. What any combination borrows enters it."
        )
    if source not in known:
        hint = suggestion(source, known) or f" There are: {', '.join(known) or 'none'}."
        raise WarehouseError(f"There is no source {source!r}.{hint}")


def remove_source(connection: sa.Connection, source: str) -> int:
    """Remove a source, and give the number of its observations. Saved scenarios stay."""
    check_source(connection, source)
    tables = (schema.observations, schema.plan_figures, schema.loads, schema.sources)
    counts = [
        connection.execute(table.delete().where(table.c.source == source)).rowcount
        for table in (*tables, schema.combinations, schema.preferences)
    ]
    settle_surveys(connection)
    return sum(counts[:2])


def preferred(connection: sa.Connection) -> list[str]:
    table = schema.preferences
    return values(connection, sa.select(table.c.source).order_by(table.c.position))


def set_preferred(connection: sa.Connection, sources: Sequence[str]) -> None:
    """The most preferred comes first. A source that is named twice keeps its first place."""
    for source in sources:
        check_source(connection, source)
        if source in _combined(connection):
            raise WarehouseError(f"{source} is combined. Prefer the sources that it draws on.")
    connection.execute(schema.preferences.delete())
    rows = [{"source": name, "position": n} for n, name in enumerate(dict.fromkeys(sources), 1)]
    insert_rows(connection, schema.preferences, rows)
