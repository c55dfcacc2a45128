"""Indices and inhibiting effects."""

from warehouse.answers import request
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.sentences import grouped, listed
from warehouse.database import Database, Location, Row, reading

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


def _findings(rows: list[Row]) -> list[str]:
    # A parent is never ranked with its children.
    complete = [
        r for r in rows if r["births_inhibited_marriage"] is not None and not r["is_parent"]
    ]
    if not complete:
        return _partial_findings(rows)
    latest = max(complete, key=lambda row: row["survey_year"])
    peers = [row for row in complete if row["survey_id"] == latest["survey_id"]]
    leaders = [max(DETERMINANTS.values(), key=lambda d: r[f"births_inhibited_{d}"]) for r in peers]
    leader = max(leaders, key=leaders.count)
    start = f"In {latest['survey_label']} {leader} mattered most"
    if len(peers) > 1:
        ranked = sorted(peers, key=lambda row: row["tfr_predicted"])
        low, high = (f"{r['tfr_predicted']:.2f} ({r['subgroup']})" for r in (ranked[0], ranked[-1]))
        return [
            f"{start} in {leaders.count(leader)} of {len(peers)} subgroups. "
            f"The predicted TFR ran from {low} to {high}."
        ]
    observed = latest["tfr_observed"]
    return [
        f"{start}: it inhibited {latest[f'births_inhibited_{leader}']:.2f} births per woman, "
        f"{latest[f'share_percent_{leader}']:.0f}% of all those inhibited. The model predicts a "
        f"TFR of {latest['tfr_predicted']:.2f}"
        + (f", against {observed:.2f} observed." if observed else ".")
    ]


def _partial_findings(rows: list[Row]) -> list[str]:
    latest = max(rows, key=lambda row: (not row["is_parent"], row["survey_year"]))
    known = {name: latest[name] for name in DETERMINANTS if latest[name] is not None}
    if len(known) < 2:
        return []
    lowest = min(known, key=lambda name: known[name])
    return [
        f"Of the indices known for {label(latest)}, {DETERMINANTS[lowest]} mattered most: "
        f"it lowers fertility by {100 * (1 - known[lowest]):.0f}%."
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
