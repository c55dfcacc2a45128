select
    country_iso3,
    countries.country,
    countries.world_region,
    steps.from_year,
    steps.to_year,
    steps.from_survey_id,
    steps.to_survey_id,
    steps.component,
    steps.change_births,
    steps.is_interpolated
from {{ ref('int_steps') }} as steps
inner join {{ ref('int_countries') }} as countries using (country_iso3)
where steps.dimension = 'total'
order by countries.country, steps.from_year, steps.component
