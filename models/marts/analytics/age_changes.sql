select
    country_iso3,
    countries.country,
    countries.world_region,
    steps.* exclude (source, is_merged, country_iso3)
from {{ ref('age_steps') }} as steps
inner join {{ ref('int_countries') }} as countries using (country_iso3)
where steps.is_merged
order by countries.country, steps.from_year, steps.age
