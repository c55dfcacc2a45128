with settings as (
    select
        scenario,
        map(list(measure), list(value)) as number,
        map(list(measure), list(choice)) as choice
    from {{ ref('stg_scenario_settings') }}
    where age is null and contraceptive is null
    group by scenario
),

input_sets as (select * from {{ ref('int_input_sets') }}),

methods as (select * from {{ ref('int_methods') }}),

durations as (select * from {{ ref('int_durations') }}),

usual as (
    select durations.input_set_id from durations
    inner join methods using (duration_measure)
    where methods.is_default
),

-- A stand-in, such as amenorrhea for insusceptibility, is built only in a series that has a survey
-- without the default's duration. The other surveys of that series are then comparable with it.
standing_in as (
    select distinct
        populations.series_id,
        methods.method
    from durations
    inner join methods on durations.duration_measure = methods.duration_measure
    inner join {{ ref('int_populations') }} as populations
        on durations.input_set_id = populations.population_id
    where
        methods.is_stand_in
        and durations.input_set_id not in (select usual.input_set_id from usual)
),

calculations as (
    select
        input_sets.input_set_id,
        input_sets.population_id,
        input_sets.purpose,
        input_sets.scenario,
        methods.method,
        methods.model,
        methods.is_auto,
        settings.choice['duration_measure'] as chosen_duration_measure,
        settings.choice['adolescent_rule'] as chosen_adolescent_rule,
        methods.needs_duration,
        methods.general_abortion_years,
        -- A setting moves only its own index. What the others share with it stays as surveyed.
        if(input_sets.purpose = 'scenario', input_sets.population_id, input_sets.input_set_id)
            as held_input_set_id,
        coalesce(chosen_duration_measure, methods.duration_measure) as duration_measure,
        coalesce(chosen_adolescent_rule, methods.adolescent_rule) as adolescent_rule,
        coalesce(settings.choice['uses_cp'] = 'true', methods.uses_cp) as uses_cp,
        coalesce(settings.number['total_fecundity'], methods.total_fecundity) as total_fecundity,
        coalesce(settings.number['sterility_adjustment'], methods.sterility_adjustment)
            as sterility_adjustment,
        settings.number
    from input_sets
    inner join methods on coalesce(input_sets.method, methods.method) = methods.method
    left join settings on input_sets.scenario = settings.scenario
    inner join {{ ref('int_populations') }} as populations
        on input_sets.population_id = populations.population_id
    left join standing_in
        on populations.series_id = standing_in.series_id and methods.method = standing_in.method
    where
        methods.is_auto = populations.is_merged
        and (not methods.is_stand_in or standing_in.method is not null)
)

select
    cast(row_number() over (order by scenario nulls first, input_set_id, method) as integer)
        as calculation_id,
    * exclude (number),
    number['cm'] as set_cm,
    number['cc'] as set_cc,
    number['ca'] as set_ca,
    number['ci'] as set_ci,
    number['effectiveness'] as set_effectiveness,
    number[duration_measure] as set_duration_months,
    list_sort(list_filter(map_keys(number), lambda name: ends_with(name, '_months')))
        as set_durations,
    -- A duration of insusceptibility that is set stands in for the breastfeeding curve.
    coalesce(
        number['infecundability_months'],
        if(
            starts_with(duration_measure, 'breastfeeding'),
            number['insusceptibility_mean_months'],
            null
        )
    ) as set_infecundability_months
from calculations
