with populations as (select * from {{ ref('populations') }}),

variants as (
    select distinct
        population_id,
        kind,
        variant,
        cast(null as varchar) as scenario,
        cast(null as varchar) as method
    from {{ ref('int_shifts') }}
    union all
    select
        populations.population_id,
        'scenario' as kind,
        null as variant,
        scenarios.scenario,
        scenarios.method
    from {{ ref('stg_scenarios') }} as scenarios
    inner join populations using (source, survey_id, dimension, subgroup)
)

select
    population_id as case_id,
    population_id,
    'survey' as kind,
    null as variant,
    null as scenario,
    null as method
from populations
union all
select
    cast(-row_number() over () as integer) as case_id,
    *
from variants
