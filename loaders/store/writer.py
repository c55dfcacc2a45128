"""The one writer of observations."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import pandas as pd
import sqlalchemy as sa

from loaders.errors import WarehouseError, suggestion
from loaders.observations.batch import Batch
from loaders.observations.catalogue import Catalogue, Population
from loaders.observations.countries import country
from loaders.observations.names import tidy
from loaders.observations.surveys import Survey
from loaders.observations.vocabulary import Quantity
from loaders.store import schema

BUNDLED = "bundled"
_POPULATION = ("source", "survey_id", "dimension", "subgroup")
_KEY = (*_POPULATION, *Quantity._fields)
_CONTENT = ("value", "standard_error", "sample_size", "is_small_sample", "derivation", "note")


@dataclass(frozen=True)
class Stored:
    """What one batch did to the store."""

    origin: str
    format: str
    source: str
    surveys: list[str]
    added: int
    replaced: int
    unchanged: int
    removed: int
    skipped: Counter[str]
    warnings: list[str]

    @property
    def is_change(self) -> bool:
        return bool(self.added or self.replaced or self.removed)


def _same(left: str, right: str, columns: Sequence[str], operator: str = "=") -> str:
    return " and ".join(f"{left}.{column} {operator} {right}.{column}" for column in columns)


def replace_rows(
    connection: sa.Connection, table: sa.Table, key: str, rows: Sequence[Mapping[str, Any]]
) -> None:
    """Store rows in place of all those that share a value of `key` with them."""
    connection.execute(table.delete().where(table.c[key].in_({row[key] for row in rows})))
    if rows:
        connection.execute(table.insert().values(list(rows)))


def read_catalogue(connection: sa.Connection) -> Catalogue:
    subgroups = sa.text(
        "select distinct country_iso3, dimension, subgroup, code "
        "from store.populations join store.surveys using (survey_id) order by all"
    )
    return Catalogue(
        [Survey._make(row) for row in connection.execute(schema.surveys.select())],
        [(r.country_iso3, r.dimension, r.subgroup, r.code) for r in connection.execute(subgroups)],
    )


@contextmanager
def _registered(connection: sa.Connection, **frames: pd.DataFrame) -> Iterator[None]:
    duck: Any = connection.connection.driver_connection
    for name, frame in frames.items():
        duck.register(name, frame)
    yield
    for name in frames:
        duck.unregister(name)


def _numbered(rows: Sequence[Any], columns: Sequence[str], number: str) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=list(columns)).rename_axis(number).reset_index()


def _rename_surveys(connection: sa.Connection, renamed: Mapping[str, str]) -> None:
    for old, new in renamed.items():
        for table in (schema.populations, schema.observations, schema.replicates, schema.scenarios):
            connection.execute(table.update().where(table.c.survey_id == old).values(survey_id=new))


def _sweep(connection: sa.Connection) -> None:
    """Drop what no observation refers to any more."""
    for table, other, key in (
        ("populations", "observations", _POPULATION),
        ("replicates", "populations", _POPULATION),
        ("surveys", "populations", ["survey_id"]),
    ):
        connection.exec_driver_sql(
            f"delete from store.{table} as t where not exists "
            f"(select 1 from store.{other} as o where {_same('t', 'o', key)})"
        )


def write(connection: sa.Connection, batch: Batch, source: str) -> Stored:
    """Store a batch. It replaces the observations that it repeats, and leaves equal ones alone."""
    origin = batch.origin
    # Read to its end: DuckDB registers no frame while a result is open.
    [load_id] = connection.scalars(sa.select(sa.func.max(schema.loads.c.load_id))).all()
    parameters = {"source": source, "format": origin.format, "load_id": (load_id or 0) + 1}

    def run(sql: str) -> int:
        """Run a statement, and give the number of rows that it touched."""
        return int(connection.execute(sa.text(sql), parameters).rowcount)

    _rename_surveys(connection, batch.renamed_surveys)
    frames = {
        "new_values": batch.observations,
        "new_populations": _numbered(batch.populations, Population._fields, "population"),
        "new_quantities": _numbered(batch.quantities, Quantity._fields, "quantity"),
        "new_texts": _numbered(batch.texts, ["text"], "id"),
    }
    if batch.replicates is not None:
        frames["new_replicates"] = batch.replicates
    keyed = "join new_populations using (population) join new_quantities using (quantity)"
    incoming = f"""(
        select :source as source, {", ".join(_KEY[1:])}, value, standard_error,
            cast(sample_size as integer) as sample_size, is_small_sample, rounding_error,
            nullif(derivations.text, '') as derivation, nullif(notes.text, '') as note
        from new_values {keyed}
        join new_texts as derivations on derivations.id = new_values.derivation
        join new_texts as notes on notes.id = new_values.note
    ) as incoming"""
    in_batch = "old.source = :source and old.survey_id in (select survey_id from new_populations)"
    of_format = "old.load_id in (select load_id from store.loads where format = :format)"
    same_key = _same("old", "incoming", _KEY)
    with _registered(connection, **frames):
        removed = 0
        if origin.is_whole:
            removed = run(
                f"delete from store.observations as old where {in_batch} and {of_format} "
                f"and not exists (select 1 from {incoming} where {same_key})"
            )
        # A newer release's bundled figures do not undo a user's own corrections.
        differing = f"""{in_batch} and {of_format if origin.format == BUNDLED else "true"}
            and exists (select 1 from {incoming} where {same_key}
                and not ({_same("old", "incoming", _CONTENT, "is not distinct from")}))"""
        # A covariance no longer holds once one of its measures is replaced.
        run(f"""delete from store.replicates as r where exists (
            select 1 from store.observations as old where {differing}
                and old.standard_error is not null and {_same("old", "r", _POPULATION)})""")
        replaced = run(f"delete from store.observations as old where {differing}")
        written = run(f"""insert into store.observations by name
            select incoming.*, :load_id as load_id from {incoming}
            anti join (select * from store.observations as old where {in_batch}) as old
            on {same_key}""")
        run(f"""update store.populations as old
            set parent = new.parent, level = new.level,
                position = coalesce(new.position, old.position), code = coalesce(new.code, old.code)
            from new_populations as new where old.source = :source
                and {_same("old", "new", _POPULATION[1:])}
                and (new.parent is not null or (new.code is not null and old.parent is null))""")
        run(f"""insert into store.populations by name
            select :source as source, new.* exclude (population) from new_populations as new
            anti join (select * from store.populations where source = :source) as old
                on {_same("old", "new", _POPULATION[1:])}
            where population in (select population from new_values)""")
        if batch.replicates is not None and (written or removed):
            run(f"delete from store.replicates as old where {in_batch}")
            run(f"""insert into store.replicates by name
                select :source as source, {", ".join(_KEY[1:])}, replicate, deviation
                from new_replicates {keyed}""")

    replace_rows(connection, schema.surveys, "survey_id", [s._asdict() for s in batch.surveys])
    countries = [country(iso3)._asdict() for iso3 in {s.country_iso3 for s in batch.surveys}]
    replace_rows(connection, schema.countries, "country_iso3", countries)
    if written or removed:
        now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
        load = {"origin": tidy(origin.name), "sha256": origin.sha256, "loaded_at": now}
        connection.execute(schema.loads.insert().values(parameters | load))
        describe_source(connection, source, origin.citation, origin.caveat)
    if removed or batch.renamed_surveys:
        _sweep(connection)
    return Stored(
        origin=origin.name,
        format=origin.format,
        source=source,
        surveys=[survey.survey_id for survey in batch.surveys],
        added=written - replaced,
        replaced=replaced,
        unchanged=len(batch.observations) - written,
        removed=removed,
        skipped=batch.skipped,
        warnings=batch.warnings,
    )


def describe_source(
    connection: sa.Connection, source: str, citation: str | None, caveat: str | None = None
) -> bool:
    """Set a source's citation and caveat, keeping those not given. Say if anything changed."""
    table = schema.sources
    old = connection.execute(table.select().where(table.c.source == source)).mappings().first()
    given = {
        name: tidy(text) for name, text in (("citation", citation), ("caveat", caveat)) if text
    }
    row = dict(old or {"source": source}) | given
    replace_rows(connection, table, "source", [row])
    return row != dict(old or {})


def remove_source(connection: sa.Connection, source: str) -> int:
    """Remove a source, and give the number of its observations. Saved scenarios stay."""
    known: list[str] = list(
        connection.scalars(sa.select(schema.sources.c.source).order_by("source"))
    )
    if source not in known:
        hint = suggestion(source, known) or f" There are: {', '.join(known) or 'none'}."
        raise WarehouseError(f"There is no source {source!r}.{hint}")
    counts = [
        connection.execute(table.delete().where(table.c.source == source)).rowcount
        for table in (schema.observations, schema.loads, schema.sources)
    ]
    _sweep(connection)
    return counts[0]
