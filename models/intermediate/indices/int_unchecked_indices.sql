with k as (
    {{ constants(['cp_intercept', 'cp_slope', 'cp_scale']) }}
),

models as (
    select * from {{ ref('int_classic_indices') }}
    union all by name
    select * from {{ ref('int_revised_indices') }}
    union all by name
    select * from {{ ref('int_published_indices') }}
)

select
    inputs.*,
    models.* exclude (calculation_id, cm, cc, ca, ci),
    set_ca is null and models.ca_recipe is null as is_abortion_assumed,
    coalesce(set_cm, models.cm * cm_ratio) as raw_cm,
    coalesce(set_cc, models.cc * cc_ratio) as raw_cc,
    coalesce(set_ca, if(is_abortion_assumed, 1, models.ca * ca_ratio)) as raw_ca,
    coalesce(set_ci, models.ci * ci_ratio) as raw_ci,
    -- Cp = min(1, (7.63 − 0.11 s) / 7.3).
    if(
        childless_45_49_percent is not null,
        least(1, (k.cp_intercept - k.cp_slope * childless_45_49_percent) / k.cp_scale),
        null
    ) as raw_cp
from {{ ref('int_calculation_inputs') }} as inputs
inner join models using (calculation_id)
cross join k
