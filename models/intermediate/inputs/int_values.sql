with measures as (select * from {{ ref('measures') }}),

perturbed as (
    select
        input_sets.input_set_id,
        measures.measure,
        measures.age,
        measures.contraceptive,
        measures.value + coalesce(perturbations.perturbation, 0) as value,
        measures.derivation
    from {{ ref('int_input_sets') }} as input_sets
    inner join measures on input_sets.population_id = measures.population_id
    left join {{ ref('int_perturbations') }} as perturbations
        on
            input_sets.population_id = perturbations.population_id
            and input_sets.purpose = perturbations.purpose
            and input_sets.variant = perturbations.variant
            and measures.measure = perturbations.measure
            and measures.age is not distinct from perturbations.age
            and measures.contraceptive is not distinct from perturbations.contraceptive
    where input_sets.variant is not null
)

select
    population_id as input_set_id,
    measure,
    age,
    contraceptive,
    value,
    derivation
from measures
union all
select * from perturbed
union all
select * from {{ ref('int_scenario_values') }}
