select
    effects.population_id,
    effects.method
from {{ ref('effects') }} as effects
inner join {{ ref('indices') }} as indices using (population_id, method)
group by effects.population_id, effects.method
having
    abs(sum(effects.births_inhibited) - any_value(indices.total_fecundity - indices.tfr_predicted))
    > 1e-6
