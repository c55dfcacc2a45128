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

-- Amenorrhea stands in for insusceptibility, so its method is built only in a series that has a
-- survey with no insusceptibility. The other surveys of that series are then comparable with it.
standing_in as (
    select populations.series_id
    from {{ ref('measures') }} as measures
    inner join {{ ref('populations') }} as populations using (population_id)
    where measures.measure in ('amenorrhea_mean_months', 'insusceptibility_mean_months')
    group by populations.series_id, populations.population_id
    having max(measures.measure) = 'amenorrhea_mean_months'
),

calculations as (
    select
        input_sets.input_set_id,
        input_sets.population_id,
        input_sets.purpose,
        input_sets.scenario,
        methods.method,
        methods.model,
        methods.needs_duration,
        methods.general_abortion_years,
        -- A setting moves only its own index. What the others share with it stays as surveyed.
        if(input_sets.purpose = 'scenario', input_sets.population_id, input_sets.input_set_id)
            as held_input_set_id,
        coalesce(settings.choice['duration_measure'], methods.duration_measure) as duration_measure,
        coalesce(settings.choice['adolescent_rule'], methods.adolescent_rule) as adolescent_rule,
        coalesce(settings.choice['uses_cp'] = 'true', methods.uses_cp) as uses_cp,
        coalesce(settings.number['total_fecundity'], methods.total_fecundity) as total_fecundity,
        coalesce(settings.number['sterility_adjustment'], methods.sterility_adjustment)
            as sterility_adjustment,
        settings.number
    from input_sets
    inner join {{ ref('methods') }} as methods
        on coalesce(input_sets.method, methods.method) = methods.method
    left join settings on input_sets.scenario = settings.scenario
    inner join {{ ref('populations') }} as populations
        on input_sets.population_id = populations.population_id
    where
        methods.method != 'amenorrhea'
        -- A user's method may have had the name first.
        or methods.method_order >= 100
        or populations.series_id in (select standing_in.series_id from standing_in)
)

select
    cast(row_number() over (order by input_set_id, method) as integer) as calculation_id,
    * exclude (number),
    number['cm'] as set_cm,
    number['cc'] as set_cc,
    number['ca'] as set_ca,
    number['ci'] as set_ci,
    number['effectiveness'] as set_effectiveness,
    -- A duration that is set stands in for the breastfeeding curve, and is not interpolated.
    coalesce(number['infecundability_months'], case
        when starts_with(duration_measure, 'breastfeeding')
            then number['insusceptibility_mean_months']
        when model = 'revised' then number[duration_measure]
    end) as set_infecundability_months
from calculations
