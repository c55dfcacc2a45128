with curve as (
    {{ constants(['breastfeeding_scale', 'breastfeeding_linear', 'breastfeeding_quadratic']) }}
)

-- i is the duration itself or, from B months of breastfeeding, 1.753 exp(0.1396 B − 0.001872 B²).
select
    input_set_id,
    measure as duration_measure,
    value as duration_months,
    if(
        starts_with(measure, 'breastfeeding'),
        curve.breastfeeding_scale
        * exp(curve.breastfeeding_linear * value - curve.breastfeeding_quadratic * value * value),
        value
    ) as i
from {{ ref('int_values') }}
cross join curve
where ends_with(measure, '_months')
