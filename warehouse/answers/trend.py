"""The course of the TFR: its trend, projection and stalls."""

import math
from itertools import groupby, pairwise
from operator import itemgetter

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from warehouse.answers import choice, over_time, places, request
from warehouse.answers.answer import INTERVAL_WIDTH, Answer
from warehouse.answers.choice import Choice
from warehouse.answers.request import IN_SERIES, Scope
from warehouse.answers.sentences import tfr_text
from warehouse.answers.topics import detail, limit
from warehouse.database.reading import Database, Location, Row, reading
from warehouse.formulas.credibility import has_width, is_too_far

Constants = dict[str, float]


def _surveys(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row["survey_id"]]


def _name_steps(rows: list[Row], k: Constants) -> None:
    """Call a rise a rise, and a stall only what lasts, unless standard errors say more."""

    def kind(step: tuple[Row, Row]) -> str | None:
        before, after = step
        if after["tfr_observed"] > before["tfr_observed"] and after["is_significant"] is not False:
            return "rise"
        return "stall" if after["is_stall"] else None

    for row in rows:
        row["step"] = None
    for name, group in groupby(pairwise(_surveys(rows)), kind):
        steps = list(group)
        first, last = steps[0][0], steps[-1][1]
        years, errors = last["year"] - first["year"], [r["tfr_observed_se"] for r in (first, last)]
        is_lasting = years >= k["shortest_stall_years"]
        if not is_lasting and all(errors):
            fall = first["tfr_observed"] - last["tfr_observed"]
            largest_fall = fall + INTERVAL_WIDTH * math.hypot(*errors)
            is_lasting = largest_fall / years < k["stall_decline_per_year"]
        if name == "rise" or is_lasting:
            for _, after in steps:
                after["step"] = name


def _spells(surveys: list[Row], kind: str) -> list[str]:
    spells = []
    for name, group in groupby(pairwise(surveys), lambda step: step[1]["step"]):
        if name == kind:
            steps = list(group)
            spells.append(f"from {steps[0][0]['survey_label']} to {steps[-1][1]['survey_label']}")
    return spells


def _stalls_and_rises(surveys: list[Row]) -> list[str]:
    sentences = []
    if stalls := _spells(surveys, "stall"):
        sentences.append(f"The decline stalled {listed(stalls)}.")
    if rises := _spells(surveys, "rise"):
        sentences.append(f"It rose {listed(rises)}.")
    return sentences


def _replacement(surveys: list[Row], later: Row | None, k: Constants) -> str:
    last = surveys[-1]
    if since := last["replacement_seen_year"]:
        first = next(row for row in surveys if row["year"] == since)
        stayed = "" if first is last else ", and has stayed there"
        return f"It was first observed at or below replacement in {first['survey_label']}{stayed}."
    if last["is_off_trend"]:
        return (
            "The decline has left its trend: the line has passed replacement, and the TFR was "
            f"still {tfr_text(last['tfr_observed'])} in {last['survey_label']}."
        )
    year, reason = last["replacement_year"], last["reason"]
    if year and last["annual_change"] > 0:
        reason = "The last step was a rise."
    elif year and is_too_far(year, last["year"], k):
        reason = f"It is more than {k['longest_replacement_years']:g} years away."
    if reason:
        return f"No year of replacement can be given. {reason}"
    sentence = f"At that pace it would reach replacement in about {year:.0f}."
    if later and later["survey_year"] >= year:
        sentence += (
            f" It did not: it was {tfr_text(later['tfr_observed'])} in {later['survey_label']}."
        )
    return sentence


def _levels(surveys: list[Row]) -> str:
    first, last = (
        f"{tfr_text(row['tfr_observed'])} in {row['survey_label']}"
        for row in (surveys[0], surveys[-1])
    )
    return f"The TFR went from {first} to {last}." if surveys[1:] else f"The TFR was {last}."


def _findings(surveys: list[Row], later: Row | None, points: str, k: Constants) -> list[str]:
    fit, findings = surveys[0], [_levels(surveys)]
    if fit["r_squared"] is not None:
        rate = f"{100 * fit['annual_rate']:+.1f}% a year"
        findings.append(f"Its trend over {len(surveys)} {points} is {rate}.")
        findings.append(detail(f"That line has an R² of {fit['r_squared']:.3f}."))
    return [*findings, _replacement(surveys, later, k), *_stalls_and_rises(surveys)]


def _among_subgroups(series: list[list[Row]], k: Constants) -> list[str]:
    """One sentence on the latest survey, and then the details of each subgroup."""
    newest = max(surveys[-1]["year"] for surveys in series)
    latest = sorted(
        (s[-1] for s in series if s[-1]["year"] == newest), key=itemgetter("tfr_observed")
    )
    low, high = (
        f"{tfr_text(r['tfr_observed'])} ({r['subgroup']})" for r in (latest[0], latest[-1])
    )
    below = sum(row["tfr_observed"] <= k["replacement_tfr"] for row in latest)
    findings = [
        f"In {latest[0]['survey_label']} the TFR ran from {low} to {high}. It was at or below "
        f"replacement in {below} of {len(latest)} subgroups."
    ]
    for surveys in series:
        parts = [f"{surveys[0]['subgroup']}:", _levels(surveys)]
        if surveys[0]["replacement_seen_year"]:
            parts.append(_replacement(surveys, None, k))
        findings.append(detail(" ".join(parts + _stalls_and_rises(surveys))))
    return findings


def _rows(database: Database, scope: Scope, source: str | None) -> list[Row]:
    """From one source's own series, or from `tfr_series`."""
    prefix, where = (
        ("", f"{IN_SERIES} and source = $source") if source else ("preferred_", IN_SERIES)
    )
    points = "tfr_series"
    if source:
        points = """(select populations.*, tfr as tfr_observed, tfr_se as tfr_observed_se
            from intermediate.int_trend_points join populations using (series_id, survey_id))"""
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
        **scope.series,
        **({"source": source} if source else {}),
    )


def boundary_changes(
    database: Database, scope: Scope, spans: dict[str, tuple[int, int]]
) -> list[str]:
    """Those that fall within each subgroup's first and last year."""
    changes = database.rows(
        "from boundary_changes where country_iso3 = $iso3 and $dimension = 'region'",
        iso3=scope.country.iso3,
        dimension=scope.dimension,
    )
    return [
        limit(f"Boundary change: {change['description']}.")
        for change in changes
        if change["subgroup"] in spans
        and spans[change["subgroup"]][0] < change["first_year"] <= spans[change["subgroup"]][1]
    ]


def _later_survey(database: Database, scope: Scope, subgroup: str, k: Constants) -> Row | None:
    """The newest survey of any source, if it is still above replacement."""
    rows = database.rows(
        f"from tfr_series where {IN_SERIES} order by survey_year desc limit 1",
        **scope._replace(subgroup=subgroup).series,
    )
    return next((row for row in rows if row["tfr_observed"] > k["replacement_tfr"]), None)


def course(database: Database, scope: Scope, source: str | None = None) -> Answer | None:
    """None if there is no TFR."""
    rows, k = _rows(database, scope, source), request.constants(database)
    if not rows:
        return None
    series = []
    for _, group in groupby(rows, itemgetter("subgroup")):
        _name_steps(own := list(group), k)
        series.append(_surveys(own))
    surveys = _surveys(rows)
    is_of_estimates = database.value(
        "select bool_or(survey_type = 'estimate') from surveys where survey_id in $ids",
        ids=[row["survey_id"] for row in surveys],
    )
    sources = listed(row["source"] for row in reversed(surveys))
    if len(series) > 1:
        findings, title = _among_subgroups(series, k), request.heading(scope, sources)
    else:
        subgroup = rows[0]["subgroup"]
        later = _later_survey(database, scope, subgroup, k) if source else None
        findings = _findings(surveys, later, "estimates" if is_of_estimates else "surveys", k)
        title = request.heading(Scope(scope.country), sources)
        if scope.dimension != "total":
            title = f"{subgroup}, {title}"
    spans = {own[0]["subgroup"]: (own[0]["year"], own[-1]["year"]) for own in series}
    caveats = boundary_changes(database, scope, spans)
    if any(row["is_projected"] for row in rows):
        extends = "The trend extends the past rate of change. It is not a forecast."
        has_year = len(series) == 1 and rows[0]["replacement_year"]
        caveats.append(limit(extends) if has_year else extends)
    if is_of_estimates:
        caveats.append(limit("These are modelled estimates, not surveys."))
    ids = (row["population_id"] for row in surveys)
    # A source's caveat is about its indices, unless its TFR is of some ages only.
    caveats += request.citations(database, ids, caveats=scope.dimension == "age")
    return Answer(rows, title, findings, caveats, question="trend")


def interval(row: Row) -> tuple[float, float] | None:
    """Of the trend in one year. A fit with no residual has none."""
    low, high = row["tfr_low"], row["tfr_high"]
    return (low, high) if low is not None and has_width(low, high) else None


def trend(
    country: str,
    *others: str,
    measure: str | None = None,
    by: str | None = None,
    subgroup: str | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer:
    """One row per year, with the observed TFR, the trend, and the step from the survey before.

    With other countries or a measure, there is one row per country and year.
    """
    with reading(db) as database:
        country, *names = places.whole_names(database, [country, *others])
        if names or measure:
            if by or subgroup or source or method:
                raise WarehouseError(
                    "Several countries, or a measure, are national figures of the merged record. "
                    "Leave out --by, --subgroup, --source and --method."
                )
            return over_time.countries(database, [country, *names], measure or "tfr")
        scope = request.find_scope(database, country, by, subgroup)
        name = request.named(database, "source", source)
        request.named(database, "method", method)
        answer = course(database, scope, name)
        if answer is None:
            known = database.records(
                Choice,
                f"select distinct source from trends where {IN_SERIES} and surveys > 0 order by 1",
                **scope.series,
            )
            what = f"a TFR for {scope.country.name}" + (f" by {by}" if by else "")
            choice.fitting(database, known, name, None, what)
            raise WarehouseError(f"Only a named source has {what}. Try --source {known[0].source}.")
        answer.notes = list(database.warnings)
        if method:
            answer.notes.append("The observed TFR is the same under every method.")
        return answer
