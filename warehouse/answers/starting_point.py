"""The survey that a target or a simulation starts from. Both choose alike, so that they agree."""

from typing import NamedTuple

from warehouse.answers import request
from warehouse.database.reading import Database, Row

# Each source and method offers its latest survey with any lever. Most levers wins.
_CANDIDATES = """
    with surveys as (
        select source, method, survey_id, survey_year, is_in_series, max(
            if(tfr_observed is null, 0,
                2 * (cc is not null and effectiveness is not null)::int
                + (infecundability_months is not null)::int
                + (model = 'classic' and cm * tfr_from_schedule * married_15_19_percent
                    is not null)::int)
        ) as levers
        from intermediate.int_indices join populations using (population_id)
        where purpose = 'survey' and is_reported and country_iso3 = $iso3 and dimension = $dimension
            and subgroup = coalesce($subgroup, subgroup)
            and coalesce(list_contains($surveys, survey_id), true)
        group by all
    )
    select source, method, survey_id, levers from surveys join methods using (method)
    qualify row_number() over (
        partition by source, method order by levers > 0 desc, survey_year desc, is_in_series desc
    ) = 1
    order by levers desc, survey_year desc, method_order, source
"""


class Start(NamedTuple):
    country: Row
    dimension: str
    subgroup: str | None
    # Sources, methods and surveys that fit the request, best first.
    fits: list[Row]


def candidates(
    database: Database,
    country: Row,
    dimension: str,
    subgroup: str | None = None,
    surveys: list[str] | None = None,
) -> list[Row]:
    iso3 = country["country_iso3"]
    return database.rows(
        _CANDIDATES, iso3=iso3, dimension=dimension, subgroup=subgroup, surveys=surveys
    )


def choose(
    database: Database,
    country: str,
    by: str | None,
    subgroup: str | None,
    survey: str | int | None,
    source: str | None,
    method: str | None,
) -> Start:
    found = request.stored_country(database, country)
    if subgroup:
        dimension, subgroup = request.find_subgroup(database, found, subgroup, by)
    else:
        dimension = request.find_dimension(database, found, by)
    surveys = request.find_surveys(database, found, survey)
    known = candidates(database, found, dimension, subgroup, surveys)
    what = " ".join(str(part) for part in (found["country"], subgroup, survey) if part)
    fits = request.fitting(database, known, source, method, f"indices for {what}")
    return Start(found, dimension, subgroup, fits)
