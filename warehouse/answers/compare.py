"""One country beside others, like for like."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from operator import itemgetter

from loaders.errors import BadValue, WarehouseError, quoted, suggestion
from loaders.observations.names import fold, listed
from warehouse.answers import choice, request
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.choice import RANKING
from warehouse.answers.combining import completion
from warehouse.answers.gaps import gap, median_country
from warehouse.answers.sentences import NEGLIGIBLE, filled_in, grouped, largest_parts
from warehouse.answers.topics import Topic, about
from warehouse.database.reading import Database, Location, Row, reading

ALL_SOURCES = "all"
_RANKED = (*DETERMINANTS, "tfr_observed", "tfr_predicted")
_REGION_ALIASES = {
    "south asia": "southern asia",
    "east asia": "eastern asia",
    "southeast asia": "south eastern asia",
    "south east asia": "south eastern asia",
    "west asia": "western asia",
    "north africa": "northern africa",
    "latin america": "latin america and the caribbean",
}
_MAIN = ("cm", "cc", "ci")
_NEAR_YEARS = 5
_SURVEYS = f"""
    select population_id, c.source, method, c.country_iso3, c.country, c.world_region,
        c.survey_id, c.survey_year, c.survey_label, c.cm, c.cc, c.ca, c.ci, c.tfr_observed,
        c.tfr_predicted, c.is_abortion_assumed, r.cp_in_product, r.cm_derivation, r.missing,
        r.rank, r.is_in_series, r.survey_class, r.is_estimate, r.cm_route, r.cm_recipe
    from country_comparison as c
    join (from {RANKING} where dimension = 'total') as r using (population_id, method)
    where c.country_iso3 in (select unnest($countries::text[]))
    order by r.rank
"""
_UNSHOWN = ("rank", "is_in_series", "survey_class", "is_estimate", "cm_route", "cm_recipe")


def _in_region(database: Database, text: str) -> list[Row]:
    countries = database.rows("select * from countries")
    wanted = _REGION_ALIASES.get(fold(text), fold(text))
    regions = {row[key] for row in countries for key in ("continent", "world_region")} - {None}
    for region in regions:
        if fold(region) == wanted:
            return [row for row in countries if region in (row["continent"], row["world_region"])]
    hint = suggestion(text, sorted(regions)) or f" There are: {', '.join(sorted(regions))}."
    raise BadValue(f"No country with figures is in a world region {quoted(text)}.{hint}")


def _one_each(surveys: list[Row], year: int | None) -> dict[str, Row]:
    """Each country's latest survey, or nearest, that has the indices most of the others have."""
    by_country = defaultdict(list)
    for row in surveys:
        by_country[row["country_iso3"]].append(row)
    common = [
        name
        for name in _MAIN
        if 2 * len({row["country_iso3"] for row in surveys if row[name]}) > len(by_country)
    ]

    def fault(row: Row) -> tuple[int, ...]:
        away = abs(row["survey_year"] - year) if year else 0
        lacks = sum(row[name] is None for name in common)
        return away > _NEAR_YEARS, lacks, not row["is_in_series"], away, -row["survey_year"]

    return {iso3: min(rows, key=fault) for iso3, rows in by_country.items()}


def candidates(
    database: Database,
    countries: Sequence[Row],
    year: int | None = None,
    is_mixed: bool = False,
    is_filled: bool = True,
) -> list[Row]:
    """Each source and method that has the first country, with its rows. Best first.

    More countries come first, then more indices shared with the first, then the one ranking. With
    `is_filled`, a country that lacks a bundled method's duration comes in under the default.
    """
    codes = [country["country_iso3"] for country in countries]
    groups: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in database.rows(_SURVEYS, countries=codes):
        groups[ALL_SOURCES if is_mixed else row["source"], row["method"]].append(row)
    surveys = {key: _one_each(rows, year) for key, rows in groups.items()}
    default = choice.default_method(database)
    alike = database.column(
        """select method from intermediate.int_ranking where is_like_default group by method"""
    )
    found = []
    for (source, method), own in surveys.items():
        if codes[0] not in own:
            continue
        first = own[codes[0]]
        rest = surveys.get((source, default), {}) if is_filled and method in alike else {}
        rows = [own.get(code) or rest[code] for code in codes if code in own or code in rest]
        shared = sum(bool(first[name] and row[name]) for row in rows[1:] for name in _MAIN)
        is_far = bool(year and abs(first["survey_year"] - year) > _NEAR_YEARS)
        is_estimate = first["is_estimate"]
        found.append(
            {"source": source, "method": method, "rows": rows}
            | {
                "last_year": 0 if year else first["survey_year"],
                "last_label": first["survey_label"],
            }
            | {"survey_class": first["survey_class"], "is_estimate": is_estimate}
            | {"order": (len(rows) < 2, is_estimate, -len(rows), is_far, -shared, first["rank"])}
        )
    return sorted(found, key=itemgetter("order"))


def _why_left_out(database: Database, chosen: Row, countries: Sequence[Row]) -> list[str]:
    if not countries:
        return []
    lacking = database.rows(
        """select country_iso3, source, missing, has_cm or has_cc or has_ci as has_any from coverage
        where dimension = 'total' and method = $method and list_contains($codes, country_iso3)
        order by survey_year""",
        method=chosen["method"],
        codes=[country["country_iso3"] for country in countries],
    )

    def reason(iso3: str) -> str:
        rows = [row for row in lacking if row["country_iso3"] == iso3]
        own = [row for row in rows if chosen["source"] in (row["source"], ALL_SOURCES)]
        if elsewhere := sorted({r["source"] for r in rows if r["has_any"] and r not in own}):
            return (
                f"left out, being only in source {listed(elsewhere)}. `--source all` mixes sources."
            )
        if own and own[-1]["missing"]:
            return f"left out, for lack of {own[-1]['missing']}."
        return f"left out, with no national figures for method {chosen['method']} in this source."

    return grouped((country["country"], reason(country["country_iso3"])) for country in countries)


def _caveats(rows: list[Row], method: str, year: int | None) -> list[str]:
    first = rows[0]

    def remark(row: Row) -> str | None:
        if row["gap_births"] is None:
            return (
                f"no gap is decomposed, for lack of a TFR or an index that {first['country']} has."
            )
        lacking = [name for name in DETERMINANTS.values() if row[f"gap_{name}"] is None]
        return (
            f"the gap is partial, so the unexplained part also holds {listed(lacking)}."
            if lacking
            else None
        )

    caveats = grouped((row["country"], remark(row)) for row in rows[1:])
    if year:
        far = f"more than five years from {year}, so this is no comparison for that year."
        caveats[:0] = grouped(
            (f"{row['country']} ({row['survey_label']})", far)
            for row in rows
            if abs(row["survey_year"] - year) > _NEAR_YEARS
        )
    caveats += grouped((row["country"], filled_in(row["method"], method)) for row in rows)
    caveats += grouped((row["country"], row["fit_warning"]) for row in rows)
    unlike = [
        r["country"] for r in rows if r["is_abortion_assumed"] != first["is_abortion_assumed"]
    ]
    if unlike:
        own, theirs = (
            ("assumed", "measured") if first["is_abortion_assumed"] else ("measured", "assumed")
        )
        caveats.append(
            f"Abortion is {own} for {first['country']} and {theirs} for {listed(unlike)}, so its "
            "part of those gaps shows a difference in the data, not in behaviour."
        )
    elif first["is_abortion_assumed"]:
        caveats.append("Ca is assumed to be 1 everywhere, so abortion is in the unexplained part.")
    if len({row["source"] for row in rows}) > 1:
        caveats.append("Sources are mixed, and may have obtained their inputs differently.")
    years = [row["survey_year"] for row in rows]
    if max(years) - min(years) > 5:
        caveats.append(about(Topic.DATES, f"The surveys date from {min(years)} to {max(years)}."))
    return caveats


def _sentence(first: Row, other: str, found: Row) -> str:
    births = found["gap_births"]
    size = f"{abs(births):.2f} births {'above' if births > 0 else 'below'}"
    parts = {name: found[f"gap_{name}"] for name in DETERMINANTS.values()}
    gap = "level with" if abs(births) < NEGLIGIBLE else size
    known = {name: part for name, part in parts.items() if part is not None}
    told = largest_parts(known, births, found["gap_unexplained"], "gap")
    return f"{first['country']}'s {found['gap_basis']} TFR is {gap} {other}. {told}"


def _findings(rows: list[Row], most_sentences: int) -> list[str]:
    first, others = rows[0], [row for row in rows if row["gap_births"] is not None]
    if len(others) <= most_sentences:
        return [_sentence(first, f"{row['country']}'s", row) for row in others]
    versus = f"the median of the other {len(others)} countries"
    found = gap(first, median_country(others))
    return [] if found["gap_births"] is None else [_sentence(first, versus, found)]


def comparison(
    database: Database,
    chosen: Row,
    countries: Sequence[Row],
    year: int | None = None,
    most_sentences: int = 5,
) -> Answer:
    """With more countries than sentences, the one finding is against their median."""
    found: list[Row] = chosen["rows"]
    ids = [row["population_id"] for row in found]
    poor = database.rows(
        """select population_id, method, fit_warning from indices
        where is_poor_fit and population_id in (select unnest($ids::integer[]))""",
        ids=ids,
    )
    warnings = {(row["population_id"], row["method"]): row["fit_warning"] for row in poor}
    values = {name: sorted(r[name] for r in found if r[name] is not None) for name in _RANKED}
    rows = []
    for row in found:
        ranks = {
            f"{name}_rank": 1 + bisect_left(values[name], row[name])
            if row[name] is not None and len(values[name]) > 1
            else None
            for name in _RANKED
        }
        warning = warnings.get((row["population_id"], row["method"]))
        own = {name: value for name, value in row.items() if name not in _UNSHOWN}
        fit = {"is_poor_fit": bool(warning), "fit_warning": warning}
        rows.append(own | ranks | gap(found[0], row) | fit)
    shown = {row["country_iso3"] for row in rows}
    left_out = [country for country in countries if country["country_iso3"] not in shown]
    caveats = _caveats(rows, chosen["method"], year) + _why_left_out(database, chosen, left_out)
    if len({row["source"] for row in rows}) == 1:
        if len({(row["cm_route"], row["cm_recipe"]) for row in found if row["cm"]}) > 1:
            caveats.append("Cm was not obtained in the same way for every country.")
        caveats += completion(database, ids, chosen["method"])
    caveats += request.citations(database, ids)
    title = request.heading(countries[0], "total", chosen)
    return Answer(rows, title, _findings(rows, most_sentences), caveats, question="compare")


def with_others(first: Row, others: Sequence[Row]) -> list[Row]:
    return list({country["country_iso3"]: country for country in (first, *others)}.values())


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
        first = request.stored_country(database, country)
        peers = [request.lookup_country(database, name)[0] for name in others]
        if region:
            peers += _in_region(database, region)
        if all_countries or not peers:
            peers += database.rows("from countries")
        countries = with_others(first, peers)
        is_mixed = source == ALL_SOURCES
        known = candidates(database, countries, year, is_mixed, is_filled=not method)
        what = f"national indices for {first['country']}"
        fits = choice.fitting(database, known, None if is_mixed else source, method, what)
        if len(fits[0]["rows"]) < 2:
            causes = _why_left_out(database, fits[0], countries[1:])
            problem = f"No other country shares a source and a method with {first['country']}."
            raise WarehouseError(
                "\n".join([problem, *causes, "`warehouse fetch` gets more countries."])
            )
        answer = comparison(database, fits[0], countries, year)
        answer.notes = choice.notes(database, fits[0], [f for f in fits if f["rows"][1:]])
        return answer
