"""Indices and inhibiting effects."""

from warehouse.answers import request
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.sentences import grouped, listed, most_often, poor_fit
from warehouse.database.reading import Database, Location, Row, reading

# A series of complete indices, obtained one way over the most years, covers a country best.
_CANDIDATES = """
    with found as (
        select *, tfr_predicted is not null as is_complete from indices
        where country_iso3 = $iso3 and dimension = $dimension
            and coalesce(list_contains($surveys, survey_id), true)
    ),
    spans as (
        select source, method, max(survey_year) - min(survey_year) as years
        from found where is_complete
        group by source, method, subgroup, cm_derivation, cc_derivation, ci_derivation
    )
    select source, method
    from found join methods using (method)
    left join (select source, method, max(years) as years from spans group by all)
        using (source, method)
    group by source, method, years, method_order
    order by years desc nulls last, count(*) filter (is_complete) desc,
        count(cm) + count(cc) + count(ci) desc, max(survey_year) desc, method_order, source
"""


def candidates(
    database: Database, country: Row, dimension: str, surveys: list[str] | None = None
) -> list[Row]:
    """The sources and methods that have indices, best first."""
    iso3 = country["country_iso3"]
    return database.rows(_CANDIDATES, iso3=iso3, dimension=dimension, surveys=surveys)


def label(row: Row) -> str:
    survey: str = row["survey_label"]
    return survey if row["dimension"] == "total" else f"{row['subgroup']} {survey}"


def _known(row: Row) -> dict[str, float]:
    """The indices that were measured, by determinant."""
    known = {name: row[index] for index, name in DETERMINANTS.items() if row[index] is not None}
    return {k: v for k, v in known.items() if k != "abortion" or not row["is_abortion_assumed"]}


def _leader(row: Row) -> str:
    """The lowest index inhibits the most births."""
    known = _known(row)
    return min(known, key=lambda name: known[name])


def _findings(rows: list[Row]) -> list[str]:
    # A parent is never ranked with its children.
    ranked = [row for row in rows if not row["is_parent"] and len(_known(row)) > 1]
    complete = [row for row in ranked if row["births_inhibited_marriage"] is not None]
    if not ranked:
        return []
    latest = max(complete or ranked, key=lambda row: row["survey_year"])
    peers = [row for row in complete or ranked if row["survey_id"] == latest["survey_id"]]
    start = f"In {latest['survey_label']}" + (
        "" if complete else ", of the indices that are known,"
    )
    if len(peers) > 1:
        finding = f"{start} {most_often(list(map(_leader, peers)))}"
        if complete:
            ends = (pick(peers, key=lambda row: row["tfr_predicted"]) for pick in (min, max))
            low, high = (f"{row['tfr_predicted']:.2f} ({row['subgroup']})" for row in ends)
            finding += f" The predicted TFR ran from {low} to {high}."
        return [finding]
    leader, observed = _leader(latest), latest["tfr_observed"]
    start += f" {leader} mattered most"
    start += "" if latest["dimension"] == "total" else f" for {latest['subgroup']}"
    if not complete:
        return [f"{start}: it lowered fertility by {100 * (1 - _known(latest)[leader]):.0f}%."]
    return [
        f"{start}: it inhibited {latest[f'births_inhibited_{leader}']:.2f} births per woman, "
        f"{latest[f'share_percent_{leader}']:.0f}% of all those inhibited. The model predicts a "
        f"TFR of {latest['tfr_predicted']:.2f}"
        + (f", against {observed:.2f} observed." if observed else ".")
    ]


def indices(
    database: Database, country: Row, dimension: str, chosen: Row, surveys: list[str] | None = None
) -> Answer:
    effects = ", ".join(
        f"max({column}) filter (determinant = '{name}') as {column}_{name}"
        for column in ("births_inhibited", "share_percent")
        for name in (*DETERMINANTS.values(), "sterility")
    )
    scope = (
        "source = $source and method = $method and country_iso3 = $iso3 and dimension = $dimension"
    )
    rows = database.rows(
        f"""select * from (select * from indices where {scope})
        join (select population_id, {effects} from effects where {scope} group by all)
            using (population_id)
        join (select population_id, parent_subgroup, level from populations) using (population_id)
        where coalesce(list_contains($surveys, survey_id), true)
        order by sort_order, survey_year, survey_id""",
        source=chosen["source"],
        method=chosen["method"],
        iso3=country["country_iso3"],
        dimension=dimension,
        surveys=surveys,
    )
    caveats = grouped((label(row), row["warning"]) for row in rows)
    if len(warnings := {row["warning"] for row in rows}) == 1:  # No need to name them all.
        caveats = list(filter(None, warnings))
    caveats += grouped((label(row), poor_fit(row)) for row in rows)
    if assumed := [label(row) for row in rows if row["is_abortion_assumed"]]:
        where = "" if len(assumed) == len(rows) else f" for {listed(assumed)}"
        caveats.append(f"Ca is assumed to be 1{where}, since there is no abortion rate.")
    small = "Some inputs rest on fewer than 50 cases."
    caveats += grouped((label(row), small) for row in rows if row["has_small_sample"])
    caveats += request.source_caveats(database, chosen["source"])
    return Answer(rows, request.heading(country, dimension, chosen), _findings(rows), caveats)


def show(
    country: str,
    *,
    by: str | None = None,
    survey: str | int | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer:
    """A country's indices and inhibiting effects, with one row per population."""
    with reading(db) as database:
        found = request.stored_country(database, country)
        dimension = request.find_dimension(database, found, by)
        surveys = request.find_surveys(database, found, survey)
        what = f"indices for {found['country']}" + (f" by {dimension}" if by else "")
        what += f" in {survey}" if survey else ""
        known = candidates(database, found, dimension, surveys)
        fits = request.fitting(database, known, source, method, what)
        answer = indices(database, found, dimension, fits[0], surveys)
        answer.notes = request.choice_notes(database, fits[0], fits)
        return answer
