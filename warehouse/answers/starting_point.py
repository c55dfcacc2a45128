"""The survey that a target or a simulation starts from. Both choose alike, so that they agree."""

from warehouse.answers import choice, request
from warehouse.answers.choice import IN_SCOPE, RANKING, Scope
from warehouse.database.reading import Database, Row

# Each source and method offers its latest survey that has a TFR and a lever.
_CANDIDATES = f"""
    select source, method, duration_measure, min(survey_class) as survey_class,
        first(survey_id order by latest desc) as survey_id,
        first(survey_year order by latest desc) as last_year,
        first(survey_label order by latest desc) as last_label,
        bool_or(has_lever) as has_lever
    from (
        select *, (has_lever, is_in_series, survey_year, survey_id) as latest
        from {RANKING} where is_reported and {IN_SCOPE}
    ) join methods using (method)
    group by all order by bool_or(has_lever) desc, min(rank)
"""


def candidates(database: Database, scope: Scope) -> list[Row]:
    return database.rows(_CANDIDATES, **scope.parameters)


def choose(
    database: Database,
    country: str,
    by: str | None,
    subgroup: str | None,
    survey: str | int | None,
    source: str | None,
    method: str | None,
) -> tuple[Scope, list[Row]]:
    """What was asked about, and the sources, methods and surveys that fit it, best first."""
    scope = Scope(*request.find_population(database, country, by, subgroup))
    scope = scope._replace(surveys=request.find_surveys(database, scope.country, survey))
    what = " ".join(str(part) for part in (scope.country["country"], subgroup, survey) if part)
    known = candidates(database, scope)
    return scope, choice.fitting(database, known, source, method, f"indices for {what}")


def unmet_need(database: Database, start: Row) -> dict[str, Row]:
    """Each subgroup's unmet need in a survey. Any source may quote it, but its own comes first."""
    rows = database.rows(
        """select subgroup, source, value from measures
        where country_iso3 = $country_iso3 and survey_id = $survey_id and dimension = $dimension
            and measure = 'unmet_need_percent' and age is null
        order by source = $source, source""",
        **{key: start[key] for key in ("source", "country_iso3", "survey_id", "dimension")},
    )
    return {row["subgroup"]: row for row in rows}


def demand(start: Row, prevalence: float | None, unmet: dict[str, Row]) -> tuple[float, str] | None:
    """Prevalence plus unmet need, and the words that give it."""
    if prevalence is None or not (found := unmet.get(start["subgroup"])):
        return None
    total = prevalence + found["value"]
    whose = "" if found["source"] == start["source"] else f" from source {found['source']}"
    words = f"{total:.1f}% in {start['survey_label']} (use plus unmet need{whose})"
    return total, f"demand, which was {words}"


def against_demand(prevalence: float, found: tuple[float, str] | None) -> str:
    start = f"A prevalence of {prevalence:.1f}%"
    if found is None:
        return f"{start} cannot be set against demand, since unmet need is unknown."
    total, words = found
    if round(prevalence - total, 1) <= 0:
        return f"{start} is within {words}."
    return (
        f"{start} is {prevalence - total:.1f} points above {words}. That would take a change in "
        "what women want, and not only in services."
    )
