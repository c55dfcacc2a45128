"""Why fertility changed between two surveys."""

from collections.abc import Sequence
from typing import Any

from loaders.errors import WarehouseError
from warehouse.database.reading import Database, Location, reading
from warehouse.questions.decompose.direct import with_pairs
from warehouse.questions.decompose.query import VIEW, Decomposer, Decomposition
from warehouse.questions.decompose.result import Basis
from warehouse.questions.decompose.surveys import Pair, Span
from warehouse.questions.scope import among, find_scope
from warehouse.questions.selection import Selection, choice_notes, select
from warehouse.render.answer import Answer

__all__ = ["VIEW", "decompose", "decomposition", "is_chained_best"]


def _check_order(database: Database, span: Span, start: object, end: object) -> None:
    if span.starts and span.ends:
        year = f"select min(survey_year) from populations where {among('$ids', 'survey_id')}"
        if database.value(year, ids=span.starts) >= database.value(year, ids=span.ends):
            raise WarehouseError(f"--from {start} must be earlier than --to {end}.")


def is_chained_best(decomposer: Decomposer, pairs: Sequence[Pair]) -> bool:
    """The merged record's steps answer if they can split any of the change."""
    return any(decomposer.chains.change(pair).split.determinants for pair in pairs)


def decomposition(
    database: Database, span: Span, selection: Selection, what: str, is_exact: bool = False
) -> Decomposition:
    """The merged record's steps if it can split any, else the best source's pair of surveys."""
    known = with_pairs(database, span)
    if selection.is_default and span.basis != "predicted":
        merged = selection.merged
        decomposer = Decomposer(database, span, merged)
        pairs = decomposer.chains.pairs(span)
        is_split = is_chained_best(decomposer, pairs)
        others = [one for one in known if not one.is_merged]
        if is_split or (pairs and not any(map(selection.allows, others))):
            answer = decomposer.chained(pairs, is_exact)
            answer.notes = choice_notes(database, merged, [merged, *others])
            return answer
    candidates = selection.fitting(known, what)
    answer = Decomposer(database, span, candidates[0]).direct(is_exact)
    answer.notes = choice_notes(database, candidates[0], candidates)
    return answer


def decompose(
    country: str | None = None,
    *,
    start: str | int | None = None,
    end: str | int | None = None,
    by: str | None = None,
    exact: bool = False,
    basis: Basis | None = None,
    ages: bool = False,
    region: str | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer[Any]:
    """The change in TFR from `start` to `end`, with one row per pair, basis and component.

    With `ages`, there is one row per age group. With `region`, one per decade and component.
    """
    if basis not in (None, "predicted", "observed"):
        raise WarehouseError(f"The basis is predicted or observed, not {basis!r}.")
    with reading(db) as database:
        selection = select(database, source, method)
        if region:
            from warehouse.questions.areas import pace_of

            if start or end or by or ages or basis == "predicted" or not selection.is_default:
                raise WarehouseError(
                    "--region is of whole decades of the merged record. Leave out --from, --to, "
                    "--by, --ages, --basis, --source and --method."
                )
            return pace_of(database, region, country)
        if country is None:
            raise WarehouseError("Name a country, or an area with --region.")
        scope = find_scope(database, country, by)
        span = Span.between(database, scope.country, start, end)
        span = span._replace(dimension=scope.dimension, basis=basis)
        _check_order(database, span, start, end)
        if ages:
            from warehouse.questions.ages import by_age

            return by_age(database, span, selection)
        needs = "have every index" if basis == "predicted" else "have a TFR and share an index"
        what = f"two surveys of {scope.country.name}"
        what += "".join(f" {k} {v}" for k, v in (("by", by), ("from", start), ("to", end)) if v)
        return decomposition(database, span, selection, f"{what} that {needs}", exact)
