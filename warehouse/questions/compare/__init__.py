"""One country beside others, like for like."""

from bisect import bisect_left
from collections.abc import Sequence

from loaders.errors import WarehouseError
from warehouse.database.reading import Database, Location, reading
from warehouse.questions import places
from warehouse.questions.areas import coverage
from warehouse.questions.citations import citations
from warehouse.questions.compare import limits, query, result, table, words
from warehouse.questions.compare.query import ALL_SOURCES
from warehouse.questions.compare.result import RANKED, Compared, nearest
from warehouse.questions.completion import completion
from warehouse.questions.parts import Evidence
from warehouse.questions.places import Country
from warehouse.questions.scope import Scope
from warehouse.questions.selection import Choice, choice_notes, select
from warehouse.render.answer import Answer, View, chart_in
from warehouse.render.topics import limit

Comparison = Answer[list[Compared]]
VIEW = View[list[Compared]](
    "compare", result.rows, result.of_rows, table.tables, chart_in(__name__)
)


def _with_ranks(found: list[Compared]) -> list[Compared]:
    """The merged record gives no rank to an index that is assumed."""
    ranks: list[dict[str, int]] = [{} for _ in found]
    for name in RANKED:
        known = {
            place: value
            for place, one in enumerate(found)
            if (value := one.peer.figure(name)) is not None
            if not (one.is_merged and one.peer.evidence(name) == Evidence.ASSUMED)
        }
        values = sorted(known.values())
        if len(values) > 1:
            for place, value in known.items():
                ranks[place][name] = 1 + bisect_left(values, value)
    return [one._replace(ranks=own) for one, own in zip(found, ranks, strict=True)]


def _answer(
    database: Database,
    found: list[Compared],
    chosen: Choice,
    countries: Sequence[Country],
    named: Sequence[Country],
    year: int | None,
) -> Comparison:
    """That a country in `named` is left out is said even in the short answer."""
    named_codes = {country.iso3 for country in named}
    found = [one._replace(is_named=one.peer.country_iso3 in named_codes) for one in found]
    found = _with_ranks(found)
    peers = [one.peer for one in found]
    ids, shown = [peer.population_id for peer in peers], {peer.country_iso3 for peer in peers}
    left_out = [country for country in countries if country.iso3 not in shown]
    caveats = words.caveats(found, chosen, year)
    caveats += map(
        limit, limits.why_left_out(database, chosen, [c for c in left_out if c in named])
    )
    caveats += limits.why_left_out(database, chosen, [c for c in left_out if c not in named])
    if chosen.is_merged:
        if not year:
            in_view = nearest(found, table.MOST_OTHERS)
            caveats += limits.newer_surveys(database, [one.peer for one in in_view])
        caveats += limits.unlike_show(database, peers[0])
    elif len({peer.source for peer in peers}) == 1:
        caveats += limits.unlike_recipes(database, peers, chosen.method)
        caveats += completion(database, ids, chosen)
    caveats += citations(database, ids)
    title = Scope(countries[0]).heading(chosen.source, chosen.method)
    notes = list(database.warnings)
    return Answer(found, VIEW, title, words.findings(found), caveats, notes, chosen.method)


def comparison(
    database: Database,
    countries: Sequence[Country],
    named: Sequence[Country] = (),
    year: int | None = None,
    source: str | None = None,
    method: str | None = None,
) -> Comparison:
    """Of the first country with the others."""
    is_mixed, codes = source == ALL_SOURCES, [country.iso3 for country in countries]
    selection = select(database, None if is_mixed else source, method)
    if selection.is_default and not is_mixed:
        found = query.from_merged(database, codes, year)
        if found:
            return _answer(database, found, selection.merged, countries, named, year)
        selection = selection._replace(source=None, method=None)
    known = query.from_sources(database, codes, year, is_mixed, is_filled=not selection.method)
    candidates = selection.fitting(list(known), f"national indices for {countries[0].name}")
    usable = [one for one in candidates if len(known[one]) > 1]
    if not usable:
        causes = limits.why_left_out(database, candidates[0], countries[1:])
        problem = f"No other country shares a source and a method with {countries[0].name}."
        raise WarehouseError(
            "\n".join([problem, *causes, "`warehouse fetch` gets more countries."])
        )
    found = query.with_gaps(database, known[usable[0]])
    answer = _answer(database, found, usable[0], countries, named, year)
    answer.notes = choice_notes(database, usable[0], usable)
    return answer


def compare(
    country: str,
    *others: str,
    region: str | None = None,
    all_countries: bool = False,
    year: int | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Comparison:
    """One row per country: indices, ranks, and the parts of the first country's TFR less its own.

    With no other country and no region, the first is compared with all.
    """
    with reading(db) as database:
        country, *names = places.whole_names(database, [country, *others])
        first = places.stored_country(database, country)
        named = [places.known_country(database, name) for name in names]
        wanted = [first, *named]
        if region:
            wanted += places.in_region(database, region)
        if all_countries or len(wanted) == 1:
            wanted += places.stored_countries(database)
        countries = list({one.iso3: one for one in wanted}.values())
        answer = comparison(database, countries, named, year, source, method)
        if region and (loaded := coverage(database, area := places.area_name(region))).countries:
            answer.caveats.append(loaded.sentence(area))
        return answer
