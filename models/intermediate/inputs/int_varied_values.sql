select
    input_sets.input_set_id,
    observations.measure,
    observations.age,
    observations.contraceptive,
    observations.value + coalesce(perturbations.perturbation, 0) as value
from {{ ref('int_input_sets') }} as input_sets
inner join {{ ref('int_observations') }} as observations
    on input_sets.population_id = observations.population_id
left join {{ ref('int_perturbations') }} as perturbations
    on
        input_sets.population_id = perturbations.population_id
        and input_sets.purpose = perturbations.purpose
        and input_sets.variant = perturbations.variant
        and observations.measure = perturbations.measure
        and observations.age is not distinct from perturbations.age
        and observations.contraceptive is not distinct from perturbations.contraceptive
where input_sets.variant is not null
union all
select
    input_sets.input_set_id,
    rivals.measure,
    rivals.age,
    null as contraceptive,
    rivals.value
from {{ ref('int_input_sets') }} as input_sets
inner join {{ ref('int_rival_values') }} as rivals using (population_id)
where input_sets.purpose = 'rival'
union all
select * from {{ ref('int_scenario_values') }}
