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
    coalesce({{ infecundability_index('infecundability_months') }}, printed_ci) as ci,

    false as uses_prevalence,
    false as uses_marriage_by_age,
    false as uses_duration,

    'printed_cm' as cm_recipe,
    'printed_cc' as cc_recipe,
    if(printed_ca is null, null, 'printed_ca') as ca_recipe,
    'printed_ci' as ci_recipe,
    ['cm'] as cm_lacks,
    ['cc'] as cc_lacks,
    ['ca'] as ca_lacks,
    ['ci'] as ci_lacks
from {{ ref('int_calculation_inputs') }}
cross join k
where model = 'published'
