with schedules as (
    select
        surveys.*,
        ages.age,
        ages.fertility as f,
        ages.married as m,
        ages.fertility / nullif(ages.married, 0) as g
    from {{ ref('int_populations') }} as surveys
    inner join {{ ref('int_ages') }} as ages on surveys.population_id = ages.input_set_id
    inner join {{ ref('age_weights') }} using (age)
    where surveys.dimension = 'total' and surveys.is_in_series and ages.fertility is not null
    qualify
        count(*) filter (where ages.age != '45-49') over (partition by surveys.population_id) = 6
),

numbered as (
    select
        *,
        dense_rank() over (partition by series_id order by survey_year) as place
    from schedules
)

-- 5 Δf = 5 Δm ḡ + 5 Δg m̄ (Kitagawa 1955).
select
    after.source,
    after.is_merged,
    after.country_iso3,
    before.survey_year as from_year,
    after.survey_year as to_year,
    before.survey_id as from_survey_id,
    after.survey_id as to_survey_id,
    after.age,
    5 * (after.f - before.f) as change_births,
    5 * (after.m - before.m) * (before.g + after.g) / 2 as marriage_births,
    5 * (after.g - before.g) * (before.m + after.m) / 2 as marital_fertility_births
from numbered as before
inner join numbered as after using (series_id, age)
where after.place = before.place + 1
