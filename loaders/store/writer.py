"""The one writer of observations."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from operator import add
from typing import Any

import pandas as pd
import sqlalchemy as sa

from loaders.observations.batch import TEXTS, Batch, Origin
from loaders.observations.catalogue import Population
from loaders.observations.names import tidy
from loaders.observations.surveys import ESTIMATE
from loaders.observations.vocabulary import Quantity
from loaders.store import schema
from loaders.store.plan_figures import write_plan_figures
from loaders.store.sources import BUNDLED, check_loadable, describe_source
from loaders.store.statements import FIGURE, POPULATION, Counts, registered, same, values
from loaders.store.subgroups import match_subgroups
from loaders.store.surveys import Placed, place_surveys, settle_surveys, sweep

_CONTENT = ("value", "standard_error", "sample_size", "is_small_sample", *TEXTS)


@dataclass(frozen=True)
class Stored:
    """What one batch did to the store."""

    origin: str
    format: str
    source: str
    surveys: list[str]
    # Those of its population figures. A supply factor for any country gives ''.
    plan_countries: list[str]
    added: int
    replaced: int
    unchanged: int
    removed: int
    # Citations, labels, ids and parents that changed, beside values that did not.
    redescribed: int
    citation: str | None
    # For each measure: how many figures, and the first of them.
    measures: dict[str, str]
    skipped: Counter[str]
    warnings: list[str]
    # How a sheet's columns were read, as lines of a table.
    layout: tuple[str, ...]

    @property
    def is_change(self) -> bool:
        return bool(self.added or self.replaced or self.removed or self.redescribed)


def _numbered(rows: Sequence[Any], columns: Sequence[str], number: str) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=list(columns)).rename_axis(number).reset_index()


def _examples(batch: Batch) -> dict[str, str]:
    frame, examples = batch.observations, dict[str, tuple[int, str]]()
    for figure, (value, _) in batch.plan_figures.items():
        count, example = examples.get(figure.measure, (0, f"{figure}: {value:.9g}"))
        examples[figure.measure] = count + 1, example
    counts = frame["quantity"].value_counts() if batch.surveys else pd.Series()
    for first in frame.drop_duplicates("quantity").to_dict("records"):
        quantity, population = (
            batch.quantities[first["quantity"]],
            batch.populations[first["population"]],
        )
        where = filter(None, (population.survey_id, population.subgroup, *quantity[1:]))
        count, example = examples.get(
            quantity.measure, (0, f"{' '.join(where)}: {first['value']:.6g}")
        )
        examples[quantity.measure] = count + counts[first["quantity"]], example
    return {name: f"{count:,}, such as {example}" for name, (count, example) in examples.items()}


def next_load_id(connection: sa.Connection) -> int:
    [last] = values(connection, sa.select(sa.func.max(schema.loads.c.load_id)))
    return int(last or 0) + 1


def record_load(
    connection: sa.Connection, origin: Origin, source: str, citation: str | None
) -> None:
    """A corrected file that is loaded with no citation keeps the one that it had."""
    loads, name = schema.loads, tidy(origin.name)
    earlier = sa.select(loads.c.citation).filter_by(
        source=source, origin=name, format=origin.format
    )
    cited = values(connection, earlier.order_by(loads.c.load_id.desc()))
    citation = citation or origin.citation or next(iter(cited), None)
    now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    row = next_load_id(connection), source, name, origin.sha256, origin.format, now, citation
    connection.execute(loads.insert().values(row))
    describe_source(connection, source, citation)


def _write_observations(
    connection: sa.Connection, batch: Batch, ids: dict[str, str], parameters: Mapping[str, object]
) -> Counts:
    """`ids` has the store's id for each survey of the batch."""
    origin, source, citation = batch.origin, str(parameters["source"]), parameters["citation"]

    def run(sql: str) -> int:
        """Run a statement, and give the number of rows that it touched."""
        return int(connection.execute(sa.text(sql), parameters).rowcount)

    redescribed = 0
    populations = [p._replace(survey_id=ids[p.survey_id]) for p in batch.populations]
    named = _numbered(populations, Population._fields, "population")
    named[["subgroup", "stated_name"]] = match_subgroups(connection, source, populations)
    frames = {
        "new_values": batch.observations,
        "new_populations": named,
        "new_quantities": _numbered(batch.quantities, Quantity._fields, "quantity"),
        "new_texts": _numbered(batch.texts, ["text"], "id"),
    }
    if batch.replicates is not None:
        frames["new_replicates"] = batch.replicates
    keyed = "join new_populations using (population) join new_quantities using (quantity)"
    incoming = f"""(
        select :source as source, {", ".join(FIGURE[1:])}, value, standard_error,
            cast(sample_size as integer) as sample_size, is_small_sample, rounding_error,
            case
                when survey_type = '{ESTIMATE}' then 'estimate'
                else coalesce(nullif(evidences.text, ''), 'measured')
            end as evidence,
            nullif(estimators.text, '') as estimator,
            nullif(derivations.text, '') as derivation, nullif(notes.text, '') as note
        from new_values {keyed}
        left join store.surveys using (survey_id)
        join new_texts as evidences on evidences.id = new_values.evidence
        join new_texts as estimators on estimators.id = new_values.estimator
        join new_texts as derivations on derivations.id = new_values.derivation
        join new_texts as notes on notes.id = new_values.note
    ) as incoming"""
    in_batch = "old.source = :source and old.survey_id in (select survey_id from new_populations)"
    of_format = "old.load_id in (select load_id from store.loads where format = :format)"
    same_key = same("old", "incoming", FIGURE)
    with registered(connection, **frames):
        removed = 0
        if origin.is_whole:
            in_scope = "old.dimension = 'total'" if origin.is_national else "true"
            removed = run(
                f"delete from store.observations as old where {in_batch} and {of_format} "
                f"and {in_scope} and not exists (select 1 from {incoming} where {same_key})"
            )
        # A newer release's bundled figures do not undo a user's own corrections.
        content = (*_CONTENT, "rounding_error") if origin.format == BUNDLED else _CONTENT
        differing = f"""{in_batch} and {of_format if origin.format == BUNDLED else "true"}
            and exists (select 1 from {incoming} where {same_key}
                and not ({same("old", "incoming", content, "is not distinct from")}))"""
        # A covariance no longer holds once one of its measures is replaced.
        run(f"""delete from store.replicates as r where exists (
            select 1 from store.observations as old where {differing}
                and old.standard_error is not null and {same("old", "r", POPULATION)})""")
        replaced = run(f"delete from store.observations as old where {differing}")
        if citation:
            redescribed += run(f"""update store.observations as old set load_id = :load_id
                where {in_batch} and exists (select 1 from {incoming} where {same_key})
                and load_id not in (select load_id from store.loads where citation = :citation)""")
        elif origin.citation is None:
            # Where two files with no citation have one figure, it is cited by the first in the
            # alphabet, and not by the first that was loaded.
            redescribed += run(f"""update store.observations as old set load_id = :load_id
                where {in_batch} and exists (select 1 from {incoming} where {same_key})
                and load_id in (select load_id from store.loads
                    where citation is null and format = :format and origin > :origin)""")
        written = run(f"""insert into store.observations by name
            select incoming.*, :load_id as load_id from {incoming}
            anti join (select * from store.observations as old where {in_batch}) as old
            on {same_key}""")
        redescribed += run(f"""update store.populations as old
            set parent = new.parent, level = new.level,
                position = coalesce(new.position, old.position), code = coalesce(new.code, old.code)
            from new_populations as new where old.source = :source
                and {same("old", "new", POPULATION[1:])}
                and (new.parent is not null or (new.code is not null and old.parent is null)
                    or (new.level > 1 and old.code is null))
                and (new.parent, new.level, coalesce(new.code, old.code))
                    is distinct from (old.parent, old.level, old.code)""")
        redescribed += run(f"""update store.populations as old
            set stated_name = new.stated_name, may_overlap = old.may_overlap or new.may_overlap
            from new_populations as new where old.source = :source
                and {same("old", "new", POPULATION[1:])}
                and (new.stated_name != old.stated_name or new.may_overlap > old.may_overlap)""")
        run(f"""insert into store.populations by name
            select :source as source, new.* exclude (population) from new_populations as new
            anti join (select * from store.populations where source = :source) as old
                on {same("old", "new", POPULATION[1:])}
            where population in (select population from new_values)""")
        if batch.replicates is not None and (written or removed):
            run(f"delete from store.replicates as old where {in_batch}")
            run(f"""insert into store.replicates by name
                select :source as source, {", ".join(FIGURE[1:])}, replicate, deviation
                from new_replicates {keyed}""")
    return Counts(written, replaced, removed, redescribed)


def write(
    connection: sa.Connection, batch: Batch, source: str, citation: str | None = None
) -> Stored:
    """Store a batch. It replaces the figures that it repeats, and leaves equal ones alone."""
    origin, citation = batch.origin, tidy(citation or "") or None
    check_loadable(connection, source)
    parameters = {"source": source, "format": origin.format, "citation": citation}
    load_id = next_load_id(connection)
    load = parameters | {"load_id": load_id, "origin": tidy(origin.name)}
    placed, of_surveys = Placed({}, False, []), Counts()
    if batch.surveys:
        placed = place_surveys(connection, source, load_id, batch.surveys, batch.prevalences())
        of_surveys = _write_observations(connection, batch, placed.ids, load)
    of_plans = write_plan_figures(connection, batch, load) if batch.plan_figures else Counts()
    written, replaced, removed, redescribed = map(add, of_surveys, of_plans)
    redescribed += placed.is_redescribed
    if written or removed or redescribed:
        record_load(connection, origin, source, citation)
    else:
        described = schema.survey_descriptions
        connection.execute(described.delete().where(described.c.load_id == load_id))
    if sweep(connection):
        settle_surveys(connection)
    return Stored(
        origin=origin.name,
        format=origin.format,
        source=source,
        surveys=list(placed.ids.values()),
        plan_countries=list(dict.fromkeys(f.country_iso3 for f in batch.plan_figures)),
        added=written - replaced,
        replaced=replaced,
        unchanged=len(batch.observations) + len(batch.plan_figures) - written,
        removed=removed,
        redescribed=redescribed,
        citation=citation or origin.citation,
        measures=_examples(batch),
        skipped=batch.skipped,
        warnings=batch.warnings + placed.warnings,
        layout=batch.layout,
    )
