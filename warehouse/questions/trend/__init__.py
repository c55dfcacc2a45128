"""The course of the TFR: its trend, projection and stalls."""

from typing import Any

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from warehouse.database.reading import Database, Location, reading
from warehouse.questions import over_time, places
from warehouse.questions.boundaries import boundary_changes, read_boundary_changes
from warehouse.questions.citations import citations
from warehouse.questions.scope import IN_SERIES, Scope, constants, find_scope
from warehouse.questions.selection import Choice, select
from warehouse.questions.trend import query, result, table, words
from warehouse.questions.trend.result import Point
from warehouse.render.answer import Answer, View, chart_in
from warehouse.render.records import as_rows, reader
from warehouse.render.topics import limit

VIEW = View[list[Point]]("trend", as_rows, reader(Point), table.tables, chart_in(__name__))


def course(
    database: Database, scope: Scope, source: str | None = None
) -> Answer[list[Point]] | None:
    """None if there is no TFR."""
    points, k = query.read_points(database, scope, source), constants(database)
    if not points:
        return None
    surveys, series = result.surveys(points), result.series(points)
    is_of_estimates = database.value(
        "select bool_or(survey_type = 'estimate') from surveys where survey_id in $ids",
        ids=[survey.survey_id for survey in surveys],
    )
    sources = listed(survey.source for survey in reversed(surveys))
    if len(series) > 1:
        findings, title = words.of_many(series, k), scope.heading(sources)
    else:
        later = query.later_survey(database, scope, surveys[-1]) if source else None
        findings = words.of_one(surveys, later, "estimates" if is_of_estimates else "surveys", k)
        title = Scope(scope.country).heading(sources)
        if scope.dimension != "total":
            title = f"{surveys[0].subgroup}, {title}"
    spans = {own[0].subgroup: (own[0].year, own[-1].year) for own in series}
    caveats = boundary_changes(read_boundary_changes(database, scope), spans)
    if any(point.is_projected for point in points):
        extends = "The trend extends the past rate of change. It is not a forecast."
        has_year = len(series) == 1 and points[0].replacement_year
        caveats.append(limit(extends) if has_year else extends)
    if is_of_estimates:
        caveats.append(limit("These are modelled estimates, not surveys."))
    ids = filter(None, (survey.population_id for survey in surveys))
    # A source's caveat is about its indices, unless its TFR is of some ages only.
    caveats += citations(database, ids, caveats=scope.dimension == "age")
    return Answer(points, VIEW, title, findings, caveats, list(database.warnings))


def trend(
    country: str,
    *others: str,
    measure: str | None = None,
    by: str | None = None,
    subgroup: str | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer[Any]:
    """One row per year, with the observed TFR, the trend, and the step from the survey before.

    With other countries or a measure, there is one row per country and year.
    """
    with reading(db) as database:
        country, *names = places.whole_names(database, [country, *others])
        selection = select(database, source, method)
        if names or measure:
            if by or subgroup or not selection.is_default:
                raise WarehouseError(
                    "Several countries, or a measure, are national figures of the merged record. "
                    "Leave out --by, --subgroup, --source and --method."
                )
            return over_time.countries(database, [country, *names], measure or "tfr")
        scope = find_scope(database, country, by, subgroup)
        name = None if selection.source == selection.merged.source else selection.source
        answer = course(database, scope, name)
        if answer is None:
            known = database.records(
                Choice,
                f"select distinct source from trends where {IN_SERIES} and surveys > 0 order by 1",
                **scope.series,
            )
            what = f"a TFR for {scope.country.name}" + (f" by {by}" if by else "")
            selection._replace(source=name, method=None).fitting(known, what)
            raise WarehouseError(f"Only a named source has {what}. Try --source {known[0].source}.")
        if not selection.is_default and method:
            answer.notes.append("The observed TFR is the same under every method.")
        return answer
