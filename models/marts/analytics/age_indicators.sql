select
    surveys.survey_id,
    surveys.country_iso3,
    surveys.country,
    surveys.world_region,
    surveys.survey_year,
    ages.age,
    round(1000 * ages.fertility, 9) as asfr_per_1000,
    round(100 * ages.married, 9) as married_percent,
    ages.cpr_percent
from {{ ref('int_indicators') }} as surveys
inner join {{ ref('int_ages') }} as ages on surveys.population_id = ages.input_set_id
-- Five-year groups only, so that no woman is counted twice.
inner join {{ ref('age_weights') }} using (age)
where
    surveys.dimension = 'total'
    and coalesce(ages.fertility, ages.married, ages.cpr_percent) is not null
order by surveys.population_id, ages.age
