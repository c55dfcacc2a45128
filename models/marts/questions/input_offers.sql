select
    source,
    survey_id,
    country_iso3,
    dimension,
    subgroup,
    need,
    first_year,
    last_year
from {{ ref('int_offers') }}
