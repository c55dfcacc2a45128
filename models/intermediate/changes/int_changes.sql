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
)

-- Px = Cx(to) / Cx(from) − 1. The interaction is the total less ΣP.
select
    pairs.pair_id,
    pairs.comparison,
    before.basis,
    before.tfr as from_tfr,
    if(pairs.cm_explains, after.cm / before.cm - 1, null) as marriage,
    if(pairs.cc_explains, after.cc / before.cc - 1, null) as contraception,
    if(pairs.ca_explains, after.ca / before.ca - 1, null) as abortion,
    if(pairs.ci_explains, after.ci / before.ci - 1, null) as infecundability,
    if(before.uses_cp, after.cp_in_product / before.cp_in_product - 1, null) as sterility,
    after.tfr / before.tfr - 1 as total,
    -- What is left of the TFR's change, once the indices that explain it are divided out.
    {% set known = ['marriage', 'contraception', 'abortion', 'infecundability', 'sterility'] -%}
    if(
        before.basis = 'predicted' and not pairs.is_partial,
        0,
        (1 + total)
        {% for name in known -%}
            / (1 + coalesce({{ name }}, 0))
        {% endfor -%}
        - 1
    ) as unexplained,
    total - unexplained
    {% for name in known -%}
        - coalesce({{ name }}, 0)
    {% endfor -%}
        as interaction,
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
inner join factors as after
    on pairs.to_calculation_id = after.calculation_id and before.basis = after.basis
where before.basis = 'observed' or pairs.is_complete
