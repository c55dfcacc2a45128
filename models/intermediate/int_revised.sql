with constants as (select map(list(constant), list(value)) as k from {{ ref('constants') }}),

populations as (select * from {{ ref('populations') }}),

ages as (
    select * from {{ ref('int_ages') }}
    inner join {{ ref('age_weights') }} using (age)
    where exposed is not null or protected is not null
),

complete as (
    select case_id from ages
    where
        case_id in (
            select durations.case_id from {{ ref('int_values') }} as durations
            where durations.measure = 'insusceptibility_mean_months'
        )
    group by case_id
    having count(exposed) = 7 and count(protected) = 7
),

-- Fertility is measured over the three years before a survey, and conception is earlier still.
-- So the inputs are dated back, towards the latest survey that is early enough.
lags as (
    select
        cases.case_id,
        earlier.population_id as earlier_case_id,
        k['revised_lag_years'] / (own.survey_year - earlier.survey_year) as earlier_weight
    from {{ ref('int_cases') }} as cases
    inner join complete on cases.case_id = complete.case_id
    inner join populations as own on cases.population_id = own.population_id
    inner join populations as earlier on own.series_id = earlier.series_id
    inner join complete as also_complete on earlier.population_id = also_complete.case_id
    cross join constants
    where earlier.is_in_series and own.survey_year - earlier.survey_year >= k['revised_lag_years']
    qualify row_number() over (partition by cases.case_id order by earlier.survey_year desc) = 1
),

dated as (
    select
        ages.* exclude (exposed, protected),
        lags.earlier_case_id,
        lags.earlier_weight,
        ages.exposed + coalesce(lags.earlier_weight * (earlier.exposed - ages.exposed), 0)
            as exposed,
        ages.protected + coalesce(lags.earlier_weight * (earlier.protected - ages.protected), 0)
            as protected
    from ages
    left join lags on ages.case_id = lags.case_id
    left join ages as earlier on lags.earlier_case_id = earlier.case_id and ages.age = earlier.age
)

select
    case_id,
    earlier_case_id,
    earlier_weight,
    count(exposed) = 7 as has_exposure_schedule,
    if(
        count(fertility / nullif(exposed, 0)) = 7,
        sum(fertility order by age) / nullif(sum(fertility / exposed order by age), 0),
        null
    ) as revised_cm,
    if(
        count(protected) = 7,
        sum(
            fecundity_weight * greatest(k['revised_cc_floor'], 1 - fecundity_adjustment * protected)
            order by age
        ) / sum(fecundity_weight),
        null
    ) as revised_cc
from dated
cross join constants
group by case_id, earlier_case_id, earlier_weight
