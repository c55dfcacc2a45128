with weights as (
    select
        methods.method,
        methods.is_auto,
        weights.contraceptive,
        weights.effectiveness
    from {{ ref('int_methods') }} as methods
    inner join {{ source('store', 'effectiveness') }} as weights
        on methods.weights_method = weights.method
),

-- The weights of 1982 put implants below injectables, so auto judges a new mix by newer ones.
newer as (
    select
        methods.method,
        sets.contraceptive,
        sets.effectiveness
    from {{ ref('int_methods') }} as methods
    cross join {{ source('store', 'effectiveness_sets') }} as sets
    where methods.is_auto and sets.effectiveness_set = 'polis2016'
)

select
    method,
    contraceptive,
    weights.effectiveness,
    coalesce(newer.effectiveness, weights.effectiveness) as mix_effectiveness
from weights
full outer join newer using (method, contraceptive)
