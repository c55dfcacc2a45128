select
    method,
    description,
    model,
    duration_measure,
    needs_duration,
    total_fecundity,
    sterility_adjustment,
    adolescent_rule,
    uses_cp,
    general_abortion_years,
    sort_order as method_order
from {{ source('store', 'methods') }}
order by sort_order, method
