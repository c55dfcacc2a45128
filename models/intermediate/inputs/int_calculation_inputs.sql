with inputs as (select * from {{ ref('int_inputs') }}),

durations as (select * from {{ ref('int_durations') }})

select
    calculations.*,
    own.* exclude (input_set_id),
    effectiveness.* exclude (calculation_id),
    held.tfr_observed as held_tfr,
    held.cpr_percent / 100 as held_u,
    held_duration.i as held_i,
    duration.i as own_i,
    duration.duration_months,
    coalesce(
        own.given_abortions,
        own.abortions_from_schedule,
        calculations.general_abortion_years * own.general_abortion,
        -- Ages 15-44 are thirty years.
        30 * own.general_abortion_15_44
    ) as abortions_per_woman,
    case
        when own.given_abortions is not null then 'total_rate'
        when own.abortions_from_schedule is not null
            then if(own.has_abortion_45_49, 'rates_by_age', 'rates_by_age_to_44')
        when own.general_abortion is not null then 'general_rate'
        when own.general_abortion_15_44 is not null then 'general_rate_to_44'
    end as abortion_recipe
from {{ ref('int_calculations') }} as calculations
inner join inputs as own on calculations.input_set_id = own.input_set_id
inner join inputs as held on calculations.held_input_set_id = held.input_set_id
left join {{ ref('int_effectiveness') }} as effectiveness
    on calculations.calculation_id = effectiveness.calculation_id
left join durations as duration
    on
        calculations.input_set_id = duration.input_set_id
        and calculations.duration_measure = duration.duration_measure
left join durations as held_duration
    on
        calculations.held_input_set_id = held_duration.input_set_id
        and calculations.duration_measure = held_duration.duration_measure
