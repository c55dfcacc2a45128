select
    unnest(areas) as area,
    country_iso3,
    women_thousands,
    country_iso3 in (
        select surveys.country_iso3 from {{ ref('int_merged_surveys') }} as surveys
    ) as is_loaded
from {{ ref('int_countries') }}
