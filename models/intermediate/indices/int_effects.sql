with indices as (
    select * from {{ ref('int_indices') }}
    where is_reported and purpose in ('survey', 'rounding')
),

determinants as (
    select
        *,
        unnest(['marriage', 'contraception', 'abortion', 'infecundability', 'sterility'])
            as determinant,
        unnest([cm, cc, ca, ci, cp]) as index_value
    from indices
)

-- (TF − TFR) × ln Cx / Σ ln C
select
    calculation_id,
    population_id,
    purpose,
    method,
    determinant,
    index_value,
    100 * (1 - index_value) as reduction_percent,
    -- Adding zero turns −0 into 0.
    100 * ln(index_value) / nullif(ln(cm * cc * ca * ci * cp_in_product), 0) + 0 as share_percent,
    (total_fecundity - tfr_predicted) * share_percent / 100 as births_inhibited
from determinants
where determinant != 'sterility' or uses_cp
