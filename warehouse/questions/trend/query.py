"""Read the course of the TFR."""

from typing import NamedTuple

from warehouse.database.reading import Database
from warehouse.questions.scope import IN_SERIES, Scope
from warehouse.questions.trend.result import Point

_OWN_POINTS = """(
    select *, tfr as tfr_observed, tfr_se as tfr_observed_se
    from questions.described_populations where is_in_series)"""


class Later(NamedTuple):
    survey_year: int
    survey_label: str
    tfr_observed: float


def read_points(database: Database, scope: Scope, source: str | None) -> list[Point]:
    """From one source's own series, or from `tfr_series`."""
    prefix, points, where = "preferred_", "tfr_series", IN_SERIES
    if source:
        prefix, points, where = "", _OWN_POINTS, f"{IN_SERIES} and source = $source"
    return database.records(
        Point,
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
                is_significant, step
            from questions.trend_steps where {IN_SERIES} and source is not distinct from $source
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
        source=source,
    )


def later_survey(database: Database, scope: Scope, last: Point) -> Later | None:
    """The newest survey of any source, if it is still above replacement."""
    newest = database.records(
        Later,
        f"""select survey_year, survey_label, tfr_observed from tfr_series where {IN_SERIES}
        order by survey_year desc limit 1""",
        **scope._replace(subgroup=last.subgroup).series,
    )
    return next((one for one in newest if one.tfr_observed > last.replacement_tfr), None)
