select
    countries.*,
    women.women_thousands,
    women.married_women_thousands,
    -- The DHS Program lists Ondo State beside Nigeria, as if it were a country.
    country_iso3 != 'XOS' as is_country,
    if(
        is_country,
        list_distinct([countries.world_region, countries.subregion, 'All countries']),
        []
    ) as areas
from {{ source('store', 'countries') }} as countries
left join {{ ref('women') }} as women using (country_iso3)
