select
    methods.method,
    weights.contraceptive,
    weights.effectiveness
from {{ ref('stg_methods') }} as methods
inner join {{ source('store', 'effectiveness') }} as weights
    on methods.weights_method = weights.method
