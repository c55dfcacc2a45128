"""One country beside others, like for like."""

from bisect import bisect_left
from collections.abc import Sequence

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from warehouse.answers import choice, peers, places, request
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.choice import Choice
from warehouse.answers.combining import completion
from warehouse.answers.gaps import gap, median_country
from warehouse.answers.peers import ALL_SOURCES, NEAR_YEARS, Peers
from warehouse.answers.places import Country
from warehouse.answers.request import Scope
from warehouse.answers.sentences import NEGLIGIBLE, filled_in, grouped, largest_parts, tfr_text
from warehouse.answers.topics import limit
from warehouse.database.reading import Database, Location, Row, reading

_RANKED = (*DETERMINANTS, "tfr_observed", "tfr_predicted")
# With more countries than this, the one finding is against their median.
_MOST_SENTENCES = 3


def _why_left_out(database: Database, chosen: Choice, countries: Sequence[Country]) -> list[str]:
    if not countries:
        return []
    if chosen.is_merged:
        return grouped(
            (c.name, "left out, with no survey that has a TFR and an index.") for c in countries
        )
    coverage = database.rows(
        """select country_iso3, source, missing, has_cm or has_cc or has_ci as has_any from coverage
        where dimension = 'total' and method = $method and list_contains($codes, country_iso3)
        order by survey_year""",
        method=chosen.method,
        codes=[country.iso3 for country in countries],
    )

    def reason(iso3: str) -> str:
        rows = [row for row in coverage if row["country_iso3"] == iso3]
        own = [row for row in rows if chosen.source in (row["source"], ALL_SOURCES)]
        if elsewhere := sorted({r["source"] for r in rows if r["has_any"] and r not in own}):
            return (
                f"left out, being only in source {listed(elsewhere)}. `--source all` mixes sources."
            )
        if own and own[-1]["missing"]:
            return f"left out, for lack of {own[-1]['missing']}."
        return f"left out, with no national figures for method {chosen.method} in this source."

    return grouped((country.name, reason(country.iso3)) for country in countries)


def _unknown_parts(rows: list[Row]) -> list[str]:
    first, *others = rows
    gaps = [row for row in others if row["gap_births"] is not None]
    no_gap = f"no gap is decomposed, for lack of a TFR or an index that {first['country']} has."
    sentences = grouped((row["country"], no_gap) for row in others if row not in gaps)
    if any(row[f"gap_{name}"] is None for row in gaps for name in DETERMINANTS.values()):
        never = [n for n in DETERMINANTS.values() if all(r[f"gap_{n}"] is None for r in gaps)]
        example = f", such as {listed(never)}," if never else ""
        sentences.append(f"What was not measured alike on both sides{example} is unexplained.")
    unlike = [
        row["country"]
        for row in gaps
        if row["gap_abortion"] and row["is_abortion_assumed"] != first["is_abortion_assumed"]
    ]
    if unlike:
        sentences.append(
            f"Abortion is assumed on one side of the gap to {listed(unlike)}, so its part shows a "
            "difference in the data, not in behaviour."
        )
    elif all(row["is_abortion_assumed"] for row in rows) and any(
        r["gap_abortion"] == 0 for r in gaps
    ):
        sentences.append(
            "Ca is assumed to be 1 everywhere, so abortion is in the unexplained part."
        )
    return sentences


def _caveats(rows: list[Row], chosen: Choice, year: int | None) -> list[str]:
    limits = []
    if year:
        far = f"more than five years from {year}, so this is no comparison for that year."
        limits += grouped(
            (f"{row['country']} ({row['survey_label']})", far)
            for row in rows
            if abs(row["survey_year"] - year) > NEAR_YEARS
        )
    limits += _unknown_parts(rows)
    if len({row["source"] for row in rows}) > 1:
        limits.append("Sources are mixed, and may have obtained their inputs differently.")
    years = [row["survey_year"] for row in rows]
    if max(years) - min(years) > NEAR_YEARS:
        limits.append(f"The surveys date from {min(years)} to {max(years)}.")
    caveats: list[str] = list(map(limit, limits))
    caveats += grouped((row["country"], filled_in(row["method"], chosen.method)) for row in rows)
    caveats += grouped((row["country"], row["fit_warning"]) for row in rows)
    if chosen.is_merged:
        caveats.append(
            "Each index is shown on the route that most of these countries have. Each gap takes "
            "the best route that both of its sides have."
        )
    return caveats


def _sentence(other: str, found: Row) -> str:
    births = found["gap_births"]
    size = f"{abs(births):.2f} births {'above' if births > 0 else 'below'}"
    if abs(births) < NEGLIGIBLE:
        size = "level with"
    parts = {name: part for name in DETERMINANTS.values() if (part := found[f"gap_{name}"])}
    return f"is {size} {other}. {largest_parts(parts, births, found['gap_unexplained'], 'gap')}"


def _findings(rows: list[Row]) -> list[str]:
    first, others = rows[0], [row for row in rows if row["gap_births"] is not None]
    gaps = {f"{row['country']}'s": row for row in others}
    if len(others) > _MOST_SENTENCES:
        own, middle = dict(first), median_country(others)
        if own["is_abortion_assumed"] != middle["is_abortion_assumed"]:
            own["ca"] = None
        gaps = {f"the median of the other {len(others)} countries": gap(own, middle)}
    sentences: list[str] = []
    for other, found in gaps.items():
        if found["gap_births"] is not None:
            basis = found["gap_basis"]
            subject = f"{first['country']}'s {basis} TFR"
            if not sentences:
                subject += f" of {tfr_text(first[f'tfr_{basis}'])}"
            elif basis == "observed":
                subject = "It"
            sentences.append(f"{subject} {_sentence(other, found)}")
    return sentences


def _with_ranks(surveys: list[Row]) -> list[Row]:
    for name in _RANKED:
        values = sorted(row[name] for row in surveys if row[name] is not None)
        for row in surveys:
            is_ranked = row[name] is not None and len(values) > 1
            row[f"{name}_rank"] = 1 + bisect_left(values, row[name]) if is_ranked else None
    return surveys


def comparison(
    database: Database,
    found: Peers,
    countries: Sequence[Country],
    named: Sequence[Country] = (),
    year: int | None = None,
) -> Answer:
    """That a country in `named` is left out is said even in the short answer."""
    rows, chosen = _with_ranks(found.surveys), found.choice
    ids, shown = [row["population_id"] for row in rows], {row["country_iso3"] for row in rows}
    left_out = [country for country in countries if country.iso3 not in shown]
    caveats = _caveats(rows, chosen, year)
    caveats += map(limit, _why_left_out(database, chosen, [c for c in left_out if c in named]))
    caveats += _why_left_out(database, chosen, [c for c in left_out if c not in named])
    if len({row["source"] for row in rows}) == 1 and not chosen.is_merged:
        recipes = database.value(
            f"""select count(distinct (cm_route, cm_recipe)) from {choice.RANKING}
            where method = $method and list_contains($ids, population_id)
                and cm_route is not null""",
            method=chosen.method,
            ids=ids,
        )
        if recipes > 1:
            caveats.append(limit("Cm was not obtained in the same way for every country."))
        caveats += completion(database, ids, chosen)
    caveats += request.citations(database, ids)
    title = request.heading(Scope(countries[0]), chosen.source, chosen.method)
    return Answer(rows, title, _findings(rows), caveats, question="compare")


def compare(
    country: str,
    *others: str,
    region: str | None = None,
    all_countries: bool = False,
    year: int | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer:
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
        is_mixed, merged = source == ALL_SOURCES, choice.merged(database)
        source = None if is_mixed else request.named(database, "source", source)
        method = request.named(database, "method", method)
        is_merged = source in (None, merged.source) and method in (None, merged.method)
        if (
            is_merged
            and not is_mixed
            and (found := peers.from_merged(database, merged, countries, year))
        ):
            answer = comparison(database, found, countries, named, year)
            answer.notes = list(database.warnings)
            return answer
        known = peers.from_sources(database, countries, year, is_mixed, is_filled=not method)
        by_choice = {one.choice: one for one in known}
        what = f"national indices for {first.name}"
        candidates = choice.fitting(database, list(by_choice), source, method, what)
        usable = [one for one in candidates if len(by_choice[one].surveys) > 1]
        if not usable:
            causes = _why_left_out(database, candidates[0], countries[1:])
            problem = f"No other country shares a source and a method with {first.name}."
            raise WarehouseError(
                "\n".join([problem, *causes, "`warehouse fetch` gets more countries."])
            )
        answer = comparison(database, peers.with_gaps(by_choice[usable[0]]), countries, named, year)
        answer.notes = choice.notes(database, usable[0], usable)
        return answer
