-- An index that is not positive has no logarithm and no meaning.
with checked as (
    select
        *,
        if(raw_cm > 0, raw_cm, null) as cm,
        if(raw_cc > 0, raw_cc, null) as cc,
        if(raw_ca > 0, raw_ca, null) as ca,
        if(raw_ci > 0, raw_ci, null) as ci,
        if(raw_cp > 0, raw_cp, null) as cp,
        if(uses_cp, cp, 1) as cp_in_product
    from {{ ref('int_index_texts') }}
)

select
    calculation_id,
    input_set_id,
    population_id,
    purpose,
    scenario,
    method,
    model,
    is_auto,
    cm,
    cc,
    ca,
    ci,
    cp,
    uses_cp,
    cp_in_product,
    tfr_observed,
    total_fecundity,
    total_fecundity * ci * cp_in_product as natural_marital_fertility,
    natural_marital_fertility * cc * ca as marital_fertility,
    marital_fertility * cm as tfr_predicted,
    tfr_observed / (natural_marital_fertility * cc * cm) as ca_residual,
    -- Levers act on the survey's own inputs, so they take Cc without its link.
    cc / cc_ratio as unlinked_cc,
    uses_prevalence,
    uses_marriage_by_age,
    uses_duration,
    tmfr,
    if(uses_prevalence, cpr_percent, null) as cpr_percent,
    total_abortion_rate,
    effectiveness,
    effectiveness_from_mix,
    sterility_adjustment,
    if(uses_prevalence, checked.cpr_percent + unmet.unmet_need_percent, null) as demand_percent,
    unmet.unmet_need_source,
    itemised_percent,
    duration_measure,
    duration_months,
    infecundability_months,
    childless_45_49_percent,
    tmfr_from_schedule,
    tmfr_20_49,
    tfr_from_schedule,
    fertility_15_19,
    100 * married_15_19 as married_15_19_percent,
    nullif(abortion_ages_lacking, '') as abortion_ages_lacking,
    {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
        if(raw_{{ name }} is null, null, {{ name }}_recipe) as {{ name }}_recipe,
        {{ name }}_route,
        {{ name }}_evidence,
        {{ name }}_own_evidence,
        {{ name }}_link.linked_from as {{ name }}_linked_from,
        is_{{ name }}_indirect,
        {{ name }}_estimator,
        {{ name }}_lender,
        {{ name }}_estimates_hash,
        if(raw_{{ name }} is null, null, {{ name }}_note) as {{ name }}_note,
        {{ name }}_derivation,
    {% endfor -%}
    is_abortion_assumed,
    coalesce(is_interpolated, false) as is_interpolated,
    if(
        needs_duration,
        duration_months is not null,
        coalesce(raw_cm, raw_cc, raw_ci, if(is_abortion_assumed, null, raw_ca)) is not null
    ) as is_reported,
    missing,
    warning
from checked
left join {{ ref('int_unmet_need') }} as unmet using (population_id)
