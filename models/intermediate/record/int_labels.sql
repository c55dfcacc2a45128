select
    population_id,
    source,
    country_iso3,
    country,
    dimension,
    subgroup,
    sort_order,
    survey_id,
    survey_year,
    survey_label
from {{ ref('int_populations') }}
