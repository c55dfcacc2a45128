select
    country_iso3,
    country,
    continent,
    world_region
from {{ source('store', 'countries') }}
where country_iso3 in (select surveys.country_iso3 from {{ ref('surveys') }} as surveys)
order by country
