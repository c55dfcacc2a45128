with measures as (select * from {{ ref('measures') }}),

shifted as (
    select
        cases.case_id,
        measures.measure,
        measures.age,
        measures.contraceptive,
        measures.value + coalesce(shifts.shift, 0) as value,
        measures.derivation
    from {{ ref('int_cases') }} as cases
    inner join measures on cases.population_id = measures.population_id
    left join {{ ref('int_shifts') }} as shifts
        on
            cases.population_id = shifts.population_id
            and cases.kind = shifts.kind
            and cases.variant = shifts.variant
            and measures.measure = shifts.measure
            and measures.age is not distinct from shifts.age
            and measures.contraceptive is not distinct from shifts.contraceptive
    where cases.variant is not null
)

select
    population_id as case_id,
    measure,
    age,
    contraceptive,
    value,
    derivation
from measures
union all
select * from shifted
union all
select * from {{ ref('int_scenario_values') }}
