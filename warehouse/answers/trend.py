"""The course of the TFR: its trend, projection and stalls."""

from itertools import groupby
from operator import itemgetter

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from warehouse.answers import choice, request
from warehouse.answers.answer import Answer
from warehouse.answers.choice import Scope
from warehouse.database.reading import Database, Location, Row, reading

_SERIES = (
    "country_iso3 = $iso3 and dimension = $dimension and subgroup = coalesce($subgroup, subgroup)"
)


def _stalls(rows: list[Row]) -> list[tuple[int, int]]:
    """Stalled intervals that follow each other are one stall."""
    found: list[tuple[int, int]] = []
    for row in rows:
        if row["is_stall"]:
            is_continued = found and found[-1][1] == row["from_year"]
            found.append((found.pop()[0] if is_continued else row["from_year"], row["year"]))
    return found


def _replacement(fit: Row, last: Row, later: Row | None) -> str:
    if since := fit["replacement_seen_year"]:
        return f"It was first observed at or below replacement in {since}" + (
            "." if since == last["year"] else ", and has stayed there."
        )
    if fit["is_off_trend"]:
        return (
            "The decline has left its trend: the line has passed replacement, and the TFR was "
            f"still {last['tfr_observed']:.2f} in {last['survey_label']}."
        )
    if not (year := fit["replacement_year"]):
        return f"No year of replacement can be given. {fit['reason']}"
    told = f"At that pace it would reach replacement in {year:.1f}."
    if later and later["survey_year"] >= year:
        told += (
            f" It did not: source {later['source']} has {later['tfr_observed']:.2f} in "
            f"{later['survey_label']}."
        )
    return told


def _levels(surveys: list[Row]) -> str:
    first, last = (
        f"{r['tfr_observed']:.2f} in {r['survey_label']}" for r in (surveys[0], surveys[-1])
    )
    return f"The TFR went from {first} to {last}." if surveys[1:] else f"The TFR was {last}."


def _stall_sentences(rows: list[Row], last_year: int) -> list[str]:
    if not (stalls := _stalls(rows)):
        return []
    sentence = f"The decline stalled {listed(f'from {start} to {end}' for start, end in stalls)}."
    if stalls[-1][1] == last_year:
        sentence += f" These surveys show no decline since {stalls[-1][0]}."
    return [sentence]


def _findings(rows: list[Row], later: Row | None, is_of_estimates: bool) -> list[str]:
    surveys, fit = [row for row in rows if row["survey_id"]], rows[0]
    findings = [_levels(surveys)]
    if fit["r_squared"] is not None:
        points = "estimates" if is_of_estimates else "surveys"
        findings.append(
            f"Its trend over {len(surveys)} {points} is {100 * fit['annual_rate']:+.2f}% a year "
            f"(R² {fit['r_squared']:.3f})."
        )
    findings.append(_replacement(fit, surveys[-1], later))
    return findings + _stall_sentences(rows, surveys[-1]["year"])


def _in_brief(rows: list[Row]) -> str:
    """One subgroup among several."""
    surveys, fit = [row for row in rows if row["survey_id"]], rows[0]
    parts = [f"{fit['subgroup']}:", _levels(surveys)]
    if fit["replacement_seen_year"]:
        parts.append(_replacement(fit, surveys[-1], None))
    return " ".join(parts + _stall_sentences(rows, surveys[-1]["year"]))


def _rows(database: Database, scope: Scope, source: str | None) -> list[Row]:
    """From one source's own series, or from `tfr_series`."""
    prefix, where = ("", f"{_SERIES} and source = $source") if source else ("preferred_", _SERIES)
    points = "tfr_series"
    if source:
        points = """(select populations.*, tfr as tfr_observed, tfr_se as tfr_observed_se
            from intermediate.int_trend_points join populations using (series_id, survey_id))"""
    parameters = {k: v for k, v in scope.parameters.items() if k != "surveys"}
    return database.rows(
        f"""with observed as (
            select subgroup, survey_year as year, source, population_id, sort_order, survey_id,
                survey_label, tfr_observed, tfr_observed_se
            from {points} where {where} and tfr_observed is not null
        ),
        fitted as (
            select subgroup, year, tfr as tfr_trend, tfr_low, tfr_high, is_projected
            from {prefix}trend_projections where {where}
        ),
        steps as (
            select subgroup, to_year as year, from_year, annual_change, phase, is_stall,
                is_significant
            from {prefix}stalls where {where}
        )
        select coalesce(observed.source, arg_max(observed.source, observed.year)
                over (partition by subgroup)) as source,
            country_iso3, country, dimension, subgroup, year, survey_id, survey_label, tfr_observed,
            tfr_observed_se, fitted.* exclude (subgroup, year), steps.* exclude (subgroup, year),
            annual_rate, r_squared, replacement_year, reason, replacement_seen_year, is_off_trend,
            population_id,
            (select value from constants where constant = 'replacement_tfr') as replacement_tfr
        from observed full join fitted using (subgroup, year) left join steps using (subgroup, year)
        join (from {prefix}trends where {where}) using (subgroup)
        -- A line that the surveys have left is not carried on.
        where not (is_off_trend and is_projected)
        order by arg_max(observed.sort_order, observed.year) over (partition by subgroup),
            subgroup, year""",
        **parameters,
        **({"source": source} if source else {}),
    )


def _boundary_changes(database: Database, scope: Scope, series: list[list[Row]]) -> list[str]:
    changes = database.rows(
        "from boundary_changes where country_iso3 = $iso3 and $dimension = 'region'",
        iso3=scope.country["country_iso3"],
        dimension=scope.dimension,
    )
    return [
        f"Boundary change: {change['description']}."
        for rows in series
        for change in changes
        if change["subgroup"] == rows[0]["subgroup"]
        and rows[0]["year"] < change["first_year"] <= max(r["year"] for r in rows if r["survey_id"])
    ]


def course(database: Database, scope: Scope, source: str | None = None) -> Answer | None:
    """None if there is no TFR."""
    rows = _rows(database, scope, source)
    if not rows:
        return None
    series = [list(found) for _, found in groupby(rows, itemgetter("subgroup"))]
    surveys = [row for row in rows if row["survey_id"]]
    later = None
    if source and len(series) == 1:
        [later] = database.rows(
            f"from tfr_series where {_SERIES} order by survey_year desc limit 1",
            iso3=scope.country["country_iso3"],
            dimension=scope.dimension,
            subgroup=rows[0]["subgroup"],
        ) or [{}]
        if later and later["tfr_observed"] <= request.constant(database, "replacement_tfr"):
            later = None
    is_of_estimates = database.value(
        "select bool_or(survey_type = 'estimate') from surveys where survey_id in $ids",
        ids=[row["survey_id"] for row in surveys],
    )
    if len(series) == 1:
        findings = _findings(rows, later, is_of_estimates)
    else:
        findings = list(map(_in_brief, series))
    sources = {"source": listed(row["source"] for row in reversed(surveys))}
    title = request.heading(scope.country, scope.dimension if series[1:] else "total", sources)
    if scope.dimension != "total" and not series[1:]:
        title = f"{rows[0]['subgroup']}, {title}"
    caveats = _boundary_changes(database, scope, series)
    if any(row["is_projected"] for row in rows):
        caveats.append("The projection extends the past rate of change. It is not a forecast.")
    if is_of_estimates:
        caveats.append("These are modelled estimates, not surveys.")
    ids = (row["population_id"] for row in surveys)
    # A source's caveat is about its indices, unless its TFR is of some ages only.
    caveats += request.citations(database, ids, caveats=scope.dimension == "age")
    return Answer(rows, title, findings, caveats, question="trend")


def trend(
    country: str,
    *,
    by: str | None = None,
    subgroup: str | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer:
    """One row per year, with the observed TFR, the trend, and the step from the survey before."""
    with reading(db) as database:
        scope = Scope(*request.find_population(database, country, by, subgroup))
        name = request.named(database, "source", source)
        request.named(database, "method", method)
        answer = course(database, scope, name)
        if answer is None:
            known = database.rows(
                f"select distinct source from trends where {_SERIES} and surveys > 0 order by 1",
                **{k: v for k, v in scope.parameters.items() if k != "surveys"},
            )
            what = f"a TFR for {scope.country['country']}" + (f" by {by}" if by else "")
            choice.fitting(database, known, name, None, what)
            raise WarehouseError(
                f"Only a named source has {what}. Try --source {known[0]['source']}."
            )
        answer.notes = list(database.warnings)
        if method:
            answer.notes.append("The observed TFR is the same under every method.")
        return answer
