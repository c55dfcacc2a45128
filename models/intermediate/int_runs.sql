with settings as (
    select
        scenario,
        map(list(measure), list(value)) as number,
        map(list(measure), list(choice)) as choice
    from {{ ref('stg_scenario_settings') }}
    where age is null and contraceptive is null
    group by scenario
),

cases as (select * from {{ ref('int_cases') }}),

runs as (
    select
        cases.case_id,
        cases.population_id,
        cases.kind,
        cases.scenario,
        methods.method,
        methods.model,
        methods.needs_duration,
        methods.general_abortion_years,
        -- A setting moves only its own index. What the others share with it stays as surveyed.
        if(cases.kind = 'scenario', cases.population_id, cases.case_id) as held_case_id,
        coalesce(settings.choice['duration_measure'], methods.duration_measure) as duration_measure,
        coalesce(settings.choice['adolescent_rule'], methods.adolescent_rule) as adolescent_rule,
        coalesce(settings.choice['uses_cp'] = 'true', methods.uses_cp) as uses_cp,
        coalesce(settings.number['total_fecundity'], methods.total_fecundity) as total_fecundity,
        coalesce(settings.number['sterility_adjustment'], methods.sterility_adjustment)
            as sterility_adjustment,
        settings.number
    from cases
    inner join {{ ref('methods') }} as methods
        on coalesce(cases.method, methods.method) = methods.method
    left join settings on cases.scenario = settings.scenario
)

select
    cast(row_number() over (order by case_id, method) as integer) as run_id,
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
from runs
