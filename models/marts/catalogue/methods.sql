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
    method_order
from {{ ref('int_methods') }}
order by method_order, method
