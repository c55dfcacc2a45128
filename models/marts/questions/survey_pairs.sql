select
    source,
    method,
    country_iso3,
    dimension,
    series_id,
    from_year,
    to_year,
    from_survey_id,
    to_survey_id,
    to_population_id,
    basis,
    indices_known
from {{ ref('int_intervals') }}
where is_known
