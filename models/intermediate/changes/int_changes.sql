with factors as (
    select
        indices.calculation_id,
        bases.basis,
        indices.uses_cp,
        indices.cm,
        indices.cc,
        indices.ca,
        indices.ci,
        indices.cp_in_product,
        if(bases.basis = 'predicted', indices.tfr_predicted, nullif(indices.tfr_observed, 0))
            as tfr,
        -- The total fecundity that this TFR implies, as a multiple of the method's.
        tfr / indices.tfr_predicted as fecundity,
        [
            errors.cm_se / indices.cm,
            errors.cc_se / indices.cc,
            errors.ca_se / indices.ca,
            errors.ci_se / indices.ci,
            if(bases.basis = 'predicted', errors.tfr_predicted_se, errors.tfr_observed_se) / tfr
        ] as relative_errors
    from {{ ref('int_indices') }} as indices
    left join {{ ref('int_standard_errors') }} as errors using (calculation_id)
    cross join (values ('predicted'), ('observed')) as bases (basis)
    where indices.tfr_predicted is not null
)

-- Px = Cx(to) / Cx(from) − 1. The interaction is the total less ΣP.
select
    pairs.pair_id,
    pairs.comparison,
    before.basis,
    before.tfr as from_tfr,
    after.cm / before.cm - 1 as marriage,
    after.cc / before.cc - 1 as contraception,
    after.ca / before.ca - 1 as abortion,
    after.ci / before.ci - 1 as infecundability,
    if(before.uses_cp, after.cp_in_product / before.cp_in_product - 1, null) as sterility,
    after.fecundity / before.fecundity - 1 as unexplained,
    after.tfr / before.tfr - 1 as total,
    total - marriage - contraception - abortion - infecundability - coalesce(sterility, 0)
    - unexplained as interaction,
    -- Two surveys are independent samples, so the squares of their relative errors add.
    {% for name in ['marriage', 'contraception', 'abortion', 'infecundability', 'total'] -%}
        (1 + {{ name }}) * sqrt(
            pow(before.relative_errors[{{ loop.index }}], 2)
            + pow(after.relative_errors[{{ loop.index }}], 2)
        ) as {{ name }}_se,
    {% endfor -%}
    if(total is null, 'One side has no observed TFR.', null) as reason
from {{ ref('int_pairs') }} as pairs
inner join factors as before on pairs.from_calculation_id = before.calculation_id
inner join factors as after on pairs.to_calculation_id = after.calculation_id and before.basis = after.basis
