with populations as (select * from {{ ref('int_populations') }}),

variants as (
    select distinct
        population_id,
        purpose,
        variant,
        cast(null as varchar) as scenario,
        cast(null as varchar) as method
    from {{ ref('int_perturbations') }}
    union all
    select distinct
        population_id,
        'rival' as purpose,
        null as variant,
        null as scenario,
        null as method
    from {{ ref('int_rival_values') }}
    union all
    select
        populations.population_id,
        'scenario' as purpose,
        null as variant,
        scenarios.scenario,
        scenarios.method
    from {{ ref('int_scenarios') }} as scenarios
    inner join populations using (source, survey_id, dimension, subgroup)
)

select
    population_id as input_set_id,
    population_id,
    'survey' as purpose,
    null as variant,
    null as scenario,
    null as method
from populations
union all
select
    -- Scenarios come last, so that saving one renumbers nothing else.
    cast(-row_number() over (
        order by scenario nulls first, population_id, purpose, variant
    ) as integer) as input_set_id,
    *
from variants
