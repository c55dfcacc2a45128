"""One country beside others, like for like."""

from collections import defaultdict
from collections.abc import Sequence

from loaders.errors import BadValue, WarehouseError, quoted, suggestion
from loaders.observations.names import fold
from warehouse.answers import request
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.gaps import gap, median_country
from warehouse.answers.sentences import grouped, largest_parts, listed, poor_fit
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
# One survey per source, method and country: the latest, or the nearest, with all its indices.
_SURVEYS = """
    select c.population_id, c.source, c.method, c.country_iso3, c.country, c.world_region,
        c.survey_id, c.survey_year, c.survey_label, c.cm, c.cc, c.ca, c.ci, c.tfr_observed,
        c.tfr_predicted, c.is_abortion_assumed, i.cp_in_product, i.cm_derivation, i.missing
    from country_comparison as c
    join intermediate.int_indices as i using (population_id, method)
    join methods using (method)
    where i.purpose = 'survey' and list_contains($countries, c.country_iso3)
    qualify row_number() over (
        partition by c.source, c.method, c.country_iso3
        order by c.tfr_predicted is null, abs(c.survey_year - $year), is_latest desc,
            c.survey_year desc, c.survey_id
    ) = 1
    order by method_order, c.source, c.country
"""


def _in_region(database: Database, text: str) -> list[Row]:
    countries = database.rows("select * from countries")
    wanted = _REGION_ALIASES.get(fold(text), fold(text))
    regions = {row[key] for row in countries for key in ("continent", "world_region")} - {None}
    for region in regions:
        if fold(region) == wanted:
            return [row for row in countries if region in (row["continent"], row["world_region"])]
    hint = suggestion(text, sorted(regions)) or f" There are: {', '.join(sorted(regions))}."
    raise BadValue(f"No country with figures is in a world region {quoted(text)}.{hint}")


def _score(rows: list[Row], year: int | None) -> tuple[float, ...]:
    years = [-abs(row["survey_year"] - year) if year else row["survey_year"] for row in rows]
    complete = sum(row["tfr_predicted"] is not None for row in rows)
    known = sum(row[name] is not None for row in rows for name in _RANKED)
    return len(rows) > 1, complete, known, sum(years) / len(years)


def candidates(
    database: Database, countries: Sequence[Row], year: int | None = None, is_mixed: bool = False
) -> list[Row]:
    """Each source and method that has the first country, with its rows. Best first."""
    codes = [country["country_iso3"] for country in countries]
    groups: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in database.rows(_SURVEYS, countries=codes, year=year):
        groups[row["source"], row["method"]].append(row)
    ranked = sorted(groups, key=lambda key: _score(groups[key], year), reverse=True)
    merged: dict[tuple[str, str], dict[str, Row]] = defaultdict(dict)
    for source, method in ranked:
        for row in groups[source, method]:
            chosen = merged[ALL_SOURCES if is_mixed else source, method]
            rival = chosen.setdefault(row["country_iso3"], row)
            if rival["tfr_predicted"] is None and row["tfr_predicted"] is not None:
                chosen[row["country_iso3"]] = row
    found: list[Row] = [
        {"source": source, "method": method, "rows": [rows[c] for c in codes if c in rows]}
        for (source, method), rows in merged.items()
        if codes[0] in rows
    ]
    return sorted(found, key=lambda one: _score(one["rows"], year), reverse=True)


def _why_left_out(database: Database, chosen: Row, countries: Sequence[Row]) -> list[str]:
    lacking = database.rows(
        """select country_iso3, source, missing, is_complete from coverage
        where dimension = 'total' and method = $method and list_contains($codes, country_iso3)
        order by survey_year""",
        method=chosen["method"],
        codes=[country["country_iso3"] for country in countries],
    )

    def reason(iso3: str) -> str:
        rows = [row for row in lacking if row["country_iso3"] == iso3]
        own = [row for row in rows if chosen["source"] in (row["source"], ALL_SOURCES)]
        if elsewhere := sorted({r["source"] for r in rows if r["is_complete"] and r not in own}):
            return (
                f"left out, being only in source {listed(elsewhere)}. `--source all` mixes sources."
            )
        if own and own[-1]["missing"]:
            return f"left out, for lack of {own[-1]['missing']}."
        return f"left out, with no national figures for method {chosen['method']} in this source."

    return grouped((country["country"], reason(country["country_iso3"])) for country in countries)


def _caveats(rows: list[Row]) -> list[str]:
    first = rows[0]
    caveats = grouped(
        (row["country"], f"no gap is decomposed, for lack of {row['missing'] or 'a valid index'}.")
        for row in rows
        if row["tfr_predicted"] is None
    )
    caveats += grouped((row["country"], poor_fit(row)) for row in rows)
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
    elif len({row["cm_derivation"] for row in rows if row["cm"]}) > 1:
        caveats.append("Cm was not obtained in the same way for every country.")
    years = [row["survey_year"] for row in rows]
    if max(years) - min(years) > 5:
        caveats.append(f"The surveys date from {min(years)} to {max(years)}.")
    return caveats


def _sentence(first: Row, other: str, found: Row) -> str:
    births = found["gap_births"]
    size = f"{abs(births):.2f} births {'above' if births > 0 else 'below'}"
    parts = {name: found[f"gap_{name}"] for name in DETERMINANTS.values()}
    rest = found["gap_unexplained"]
    return (
        f"{first['country']}'s {found['gap_basis']} TFR is "
        f"{'level with' if abs(births) < 0.005 else size} {other}. {largest_parts(parts, births)}"
        + ("" if rest is None else f" The indices leave {rest:+.2f} unexplained.")
    )


def _findings(rows: list[Row], most_sentences: int) -> list[str]:
    first, others = rows[0], [row for row in rows if row["gap_births"] is not None]
    if len(others) <= most_sentences:
        return [_sentence(first, f"{row['country']}'s", row) for row in others]
    versus = f"the median of the other {len(others)} countries"
    return [_sentence(first, versus, gap(first, median_country(others)))]


def comparison(
    database: Database, chosen: Row, countries: Sequence[Row], most_sentences: int = 5
) -> Answer:
    """With more countries than sentences, the one finding is against their median."""
    found: list[Row] = chosen["rows"]
    rows = []
    for row in found:
        ranks = {
            f"{name}_rank": None
            if row[name] is None
            else 1 + sum(other[name] < row[name] for other in found if other[name] is not None)
            for name in _RANKED
        }
        rows.append(row | ranks | gap(found[0], row))
    shown = {row["country_iso3"] for row in rows}
    left_out = [country for country in countries if country["country_iso3"] not in shown]
    caveats = [*_why_left_out(database, chosen, left_out), *_caveats(rows)]
    caveats += request.source_caveats(database, *{row["source"] for row in rows})
    return Answer(
        rows,
        request.heading(countries[0], "total", chosen),
        _findings(rows, most_sentences),
        caveats,
    )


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
        known = candidates(database, countries, year, is_mixed)
        what = f"national indices for {first['country']}"
        fits = request.fitting(database, known, None if is_mixed else source, method, what)
        if len(fits[0]["rows"]) < 2:
            causes = _why_left_out(database, fits[0], countries[1:])
            problem = f"No other country shares a source and a method with {first['country']}."
            raise WarehouseError(
                "\n".join([problem, *causes, "`warehouse fetch` gets more countries."])
            )
        answer = comparison(database, fits[0], countries)
        answer.notes = request.choice_notes(database, fits[0], [f for f in fits if f["rows"][1:]])
        return answer
