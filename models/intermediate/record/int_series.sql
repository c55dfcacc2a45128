select distinct
    series_id,
    source,
    country_iso3,
    country,
    dimension,
    subgroup,
    sort_order
from {{ ref('int_populations') }}
