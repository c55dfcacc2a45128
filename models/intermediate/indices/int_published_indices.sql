-- The four indices as a source printed them. A scenario may still set the months behind Ci.

with k as (
    {{ constants(['birth_interval_months', 'fecund_interval_months']) }}
)

select
    calculation_id,
    printed_cm as cm,
    printed_cc as cc,
    printed_ca as ca,
    coalesce(set_infecundability_months, own_i) as infecundability_months,
    coalesce({{ infecundability_index('infecundability_months') }}, printed_ci) as ci
from {{ ref('int_calculation_inputs') }}
cross join k
where model = 'published'
