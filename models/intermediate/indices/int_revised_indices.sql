-- Bongaarts (2015), as Rodríguez (2017) sets it out: exposure and protection by age.

with k as (
    {{ constants([
        'revised_lag_years', 'revised_cc_floor', 'revised_abortion_months',
        'birth_interval_months', 'fecund_interval_months',
    ]) }}
),

durations as (select * from {{ ref('int_durations') }}),

populations as (select * from {{ ref('int_populations') }}),

ages as (
    select * from {{ ref('int_ages') }}
    inner join {{ ref('age_weights') }} using (age)
    where exposed is not null or protected is not null
),

complete as (
    select input_set_id from ages
    where
        input_set_id in (
            select durations.input_set_id from durations
            where durations.duration_measure = 'insusceptibility_mean_months'
        )
    group by input_set_id
    having count(exposed) = 7 and count(protected) = 7
),

-- Fertility is measured over the three years before a survey, and conception is earlier still.
-- So the inputs are dated back, towards the latest survey that is early enough.
lags as (
    select
        input_sets.input_set_id,
        earlier.population_id as earlier_input_set_id,
        k.revised_lag_years / (own.survey_year - earlier.survey_year) as earlier_weight
    from {{ ref('int_input_sets') }} as input_sets
    inner join complete on input_sets.input_set_id = complete.input_set_id
    inner join populations as own on input_sets.population_id = own.population_id
    inner join populations as earlier on own.series_id = earlier.series_id
    inner join complete as also_complete on earlier.population_id = also_complete.input_set_id
    cross join k
    where earlier.is_in_series and own.survey_year - earlier.survey_year >= k.revised_lag_years
    qualify
        row_number() over (partition by input_sets.input_set_id order by earlier.survey_year desc)
        = 1
),

dated as (
    select
        ages.* exclude (exposed, protected),
        lags.earlier_input_set_id,
        lags.earlier_weight,
        ages.exposed + coalesce(lags.earlier_weight * (earlier.exposed - ages.exposed), 0)
            as exposed,
        ages.protected + coalesce(lags.earlier_weight * (earlier.protected - ages.protected), 0)
            as protected
    from ages
    left join lags on ages.input_set_id = lags.input_set_id
    left join ages as earlier
        on lags.earlier_input_set_id = earlier.input_set_id and ages.age = earlier.age
),

-- Cm = Σf / Σ(f / x). Cc is the mean of max(0.1, 1 − r p), weighted by fecundity.
by_age as (
    select
        input_set_id,
        earlier_input_set_id,
        earlier_weight,
        count(exposed) = 7 as has_exposure_schedule,
        if(
            count(fertility / nullif(exposed, 0)) = 7,
            sum(fertility order by age) / nullif(sum(fertility / exposed order by age), 0),
            null
        ) as cm,
        if(
            count(protected) = 7,
            sum(
                fecundity_weight
                * greatest(k.revised_cc_floor, 1 - fecundity_adjustment * protected)
                order by age
            ) / sum(fecundity_weight),
            null
        ) as cc
    from dated
    cross join k
    group by input_set_id, earlier_input_set_id, earlier_weight
)

select
    inputs.calculation_id,
    by_age.cm,
    by_age.cc,
    -- Ca = TFR / (TFR + b TA), with b = 14 / (18.5 + i) from the survey's own i.
    k.revised_abortion_months / (k.fecund_interval_months + held_i) as births_averted,
    {{ abortion_index('held_tfr', 'births_averted', 'abortions_per_woman') }} as ca,
    abortions_per_woman as total_abortion_rate,
    -- Ci = 20 / (18.5 + i), with i dated back unless a scenario sets it.
    coalesce(
        set_infecundability_months,
        if(set_duration_months is not null, own_i, null),
        own_i + coalesce(by_age.earlier_weight * (earlier.i - own_i), 0)
    ) as infecundability_months,
    {{ infecundability_index('infecundability_months') }} as ci,
    by_age.earlier_input_set_id is not null as is_interpolated,

    false as uses_prevalence,
    false as uses_marriage_by_age,
    true as uses_duration,

    'exposure' as cm_recipe,
    'protection' as cc_recipe,
    abortion_recipe as ca_recipe,
    inputs.duration_measure as ci_recipe,
    [
        if(tfr_from_schedule is null, 'asfr_per_1000', null),
        if(by_age.has_exposure_schedule, null, 'exposed_percent')
    ] as cm_lacks,
    ['protected_percent'] as cc_lacks,
    [
        if(held_tfr is null, 'tfr', null), if(held_i is null, inputs.duration_measure, null)
    ] as ca_lacks,
    [inputs.duration_measure] as ci_lacks
from {{ ref('int_calculation_inputs') }} as inputs
left join by_age on inputs.input_set_id = by_age.input_set_id
left join durations as earlier
    on
        by_age.earlier_input_set_id = earlier.input_set_id
        and inputs.duration_measure = earlier.duration_measure
cross join k
where inputs.model = 'revised'
