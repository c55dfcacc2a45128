with surveyed as (
    select
        country_iso3,
        count(distinct survey_id) as surveys
    from {{ ref('int_merged_surveys') }}
    group by country_iso3
)

select
    country_iso3,
    countries.country,
    countries.continent,
    countries.world_region,
    countries.subregion,
    countries.women_thousands,
    countries.married_women_thousands,
    cast(coalesce(surveyed.surveys, 0) as integer) as surveys
from {{ ref('int_countries') }} as countries
left join surveyed using (country_iso3)
where
    countries.women_thousands is not null
    or country_iso3 in (select loaded.country_iso3 from {{ ref('int_surveys') }} as loaded)
order by countries.country
