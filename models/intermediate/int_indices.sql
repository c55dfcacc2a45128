-- Bongaarts's model, TFR = Cm × Cc × Ca × Ci × TF, with one step for each index.

with constants as (select map(list(constant), list(value)) as k from {{ ref('constants') }}),

-- i is the duration itself or, from B months of breastfeeding, 1.753 exp(0.1396 B − 0.001872 B²).
durations as (
    select
        case_id,
        measure as duration_measure,
        value,
        derivation,
        if(
            starts_with(measure, 'breastfeeding'),
            k['breastfeeding_scale']
            * exp(k['breastfeeding_linear'] * value - k['breastfeeding_quadratic'] * value * value),
            value
        ) as i
    from {{ ref('int_values') }}
    cross join constants
    where ends_with(measure, '_months')
),

inputs as (
    select
        runs.*,
        own.* exclude (case_id),
        effectiveness.* exclude (run_id),
        revised.* exclude (case_id),
        held.tfr_observed as held_tfr,
        held.cpr_percent / 100 as held_u,
        held_duration.i as held_i,
        duration.value as duration_months,
        duration.derivation as ci_note,
        coalesce(
            runs.set_infecundability_months,
            duration.i + coalesce(revised.earlier_weight * (earlier.i - duration.i), 0)
        ) as infecundability_months,
        revised.earlier_case_id is not null as is_interpolated,
        constants.k
    from {{ ref('int_runs') }} as runs
    inner join {{ ref('int_inputs') }} as own on runs.case_id = own.case_id
    inner join {{ ref('int_inputs') }} as held on runs.held_case_id = held.case_id
    left join {{ ref('int_effectiveness') }} as effectiveness on runs.run_id = effectiveness.run_id
    left join {{ ref('int_revised') }} as revised
        on runs.case_id = revised.case_id and runs.model = 'revised'
    left join durations as duration
        on runs.case_id = duration.case_id and runs.duration_measure = duration.duration_measure
    left join durations as earlier
        on
            revised.earlier_case_id = earlier.case_id
            and runs.duration_measure = earlier.duration_measure
    left join durations as held_duration
        on
            runs.held_case_id = held_duration.case_id
            and runs.duration_measure = held_duration.duration_measure
    cross join constants
),

-- Cm = TFR / TMFR, else Σf / Σg with g = f / m.
marriage as (
    select
        *,
        tmfr_20_49 + 5 * case adolescent_rule
            when 'from_20_24' then k['adolescent_multiplier'] * marital_fertility_20_24
            when 'own_rate' then k['adolescent_multiplier'] * marital_fertility_15_19
            else marital_fertility_15_19
        end as tmfr_from_schedule,
        coalesce(set_cm, case
            when model = 'published' then printed_cm
            when model = 'revised' then revised_cm
            when given_tmfr is not null then tfr_observed / nullif(given_tmfr, 0)
            else tfr_from_schedule / nullif(tmfr_from_schedule, 0)
        end) as raw_cm,
        case
            when model = 'published' then concat_ws(': ', 'as printed', printed_cm_note)
            when model = 'revised' then 'fertility and exposure by age'
            when given_tmfr is not null then concat_ws(': ', 'TMFR as given', cm_note)
            else concat_ws(': ', 'fertility and marriage by age', cm_note)
        end as cm_derivation,
        case
            when model = 'published' then ['cm']
            when model = 'classic' and given_tmfr is not null
                then [if(tfr_observed is null, 'tfr', null)]
            else [
                if(tfr_from_schedule is null, 'asfr_per_1000', null),
                if(model = 'classic' and not has_marriage_schedule, 'married_percent', null),
                if(model = 'revised' and has_exposure_schedule is not true, 'exposed_percent', null)
            ]
        end as cm_lacks
    from inputs
),

-- Cc = 1 − 1.08 u e.
contraception as (
    select
        *,
        coalesce(set_cc, case
            when model = 'published' then printed_cc
            when model = 'revised' then revised_cc
            when cpr_percent = 0 then 1
            else 1 - sterility_adjustment * cpr_percent / 100 * effectiveness
        end) as raw_cc,
        case model
            when 'published' then concat_ws(': ', 'as printed', printed_cc_note)
            when 'revised' then 'protection by age'
            else concat_ws(': ', coalesce(effectiveness_derivation, 'no users'), cc_note)
        end as cc_derivation,
        coalesce(given_effectiveness, itemised_percent, modern_percent) is not null
            as knows_methods,
        case model
            when 'published' then ['cc']
            when 'revised' then ['protected_percent']
            else [
                if(cpr_percent is null, 'cpr_percent', null),
                if(cpr_percent is null and knows_methods, null, 'effectiveness')
            ]
        end as cc_lacks
    from marriage
),

-- Ca = TFR / (TFR + b TA), where b = 0.4 (1 + u) or, in the 2015 model, 14 / (18.5 + i).
abortion as (
    select
        *,
        coalesce(
            given_abortions, abortions_from_schedule, general_abortion_years * general_abortion
        ) as total_abortion_rate,
        if(
            model = 'revised',
            k['revised_abortion_months'] / (k['fecund_interval_months'] + held_i),
            k['births_averted_per_abortion'] * (1 + held_u)
        ) as births_averted,
        coalesce(set_ca, if(model = 'published', printed_ca, total_abortion_rate)) is null
            as is_abortion_assumed,
        coalesce(set_ca, case
            when is_abortion_assumed then 1
            when model = 'published' then printed_ca
            else held_tfr / nullif(held_tfr + births_averted * total_abortion_rate, 0)
        end) as raw_ca,
        case
            when is_abortion_assumed then 'assumed to be 1: no abortion rate'
            when model = 'published' then concat_ws(': ', 'as printed', printed_ca_note)
            when given_abortions is not null then concat_ws(': ', 'total abortion rate', ca_note)
            when abortions_from_schedule is not null
                then concat_ws(': ', 'abortion rates by age', ca_note)
            else concat_ws(': ', 'general abortion rate', ca_note)
        end as ca_derivation,
        [
            if(held_tfr is null, 'tfr', null),
            if(births_averted is null, if(model = 'revised', duration_measure, 'cpr_percent'), null)
        ] as ca_lacks
    from contraception
),

-- Ci = 20 / (18.5 + i).
infecundability as (
    select
        *,
        coalesce(
            set_ci,
            k['birth_interval_months'] / (k['fecund_interval_months'] + infecundability_months),
            if(model = 'published', printed_ci, null)
        ) as raw_ci,
        if(
            model = 'published',
            concat_ws(': ', 'as printed', printed_ci_note),
            concat_ws(': ', duration_measure, ci_note)
        ) as ci_derivation,
        [if(model = 'published', 'ci', duration_measure)] as ci_lacks
    from abortion
),

-- Cp = min(1, (7.63 − 0.11 s) / 7.3).
sterility as (
    select
        *,
        if(
            childless_45_49_percent is not null,
            least(1, (k['cp_intercept'] - k['cp_slope'] * childless_45_49_percent) / k['cp_scale']),
            null
        ) as raw_cp
    from infecundability
),

-- An index that is not positive has no logarithm and no meaning.
checked as (
    select
        *,
        if(raw_cm > 0, raw_cm, null) as cm,
        if(raw_cc > 0, raw_cc, null) as cc,
        if(raw_ca > 0, raw_ca, null) as ca,
        if(raw_ci > 0, raw_ci, null) as ci,
        if(raw_cp > 0, raw_cp, null) as cp,
        if(uses_cp, cp, 1) as cp_in_product,
        list_filter([
            { 'name': 'Cm', 'raw': raw_cm, 'lacks': cm_lacks },
            { 'name': 'Cc', 'raw': raw_cc, 'lacks': cc_lacks },
            { 'name': 'Ca', 'raw': raw_ca, 'lacks': ca_lacks },
            { 'name': 'Ci', 'raw': raw_ci, 'lacks': ci_lacks },
            { 'name': 'Cp', 'raw': if(uses_cp, raw_cp, 1), 'lacks': ['childless_45_49_percent'] }
        ], lambda x: x.raw is null or x.raw <= 0 or x.raw > 1) as faults
    from sterility
)

select
    run_id,
    case_id,
    population_id,
    kind,
    scenario,
    method,
    model,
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
    if(model = 'classic', coalesce(given_tmfr, tmfr_from_schedule), null) as tmfr,
    if(model = 'classic', cpr_percent, null) as cpr_percent,
    if(model = 'published', null, total_abortion_rate) as total_abortion_rate,
    effectiveness,
    effectiveness_from_mix,
    sterility_adjustment,
    duration_measure,
    duration_months,
    infecundability_months,
    childless_45_49_percent,
    tmfr_from_schedule,
    tmfr_20_49,
    tfr_from_schedule,
    fertility_15_19,
    100 * married_15_19 as married_15_19_percent,
    if(raw_cm is null, null, cm_derivation) as cm_derivation,
    if(raw_cc is null, null, cc_derivation) as cc_derivation,
    if(raw_ca is null, null, ca_derivation) as ca_derivation,
    if(raw_ci is null, null, ci_derivation) as ci_derivation,
    is_abortion_assumed,
    is_interpolated,
    if(
        needs_duration,
        duration_months is not null,
        coalesce(raw_cm, raw_cc, raw_ci, if(is_abortion_assumed, null, raw_ca)) is not null
    ) as is_reported,
    nullif(array_to_string(list_sort(list_distinct(flatten(
        list_transform(faults, lambda x: if(x.raw is null, x.lacks, []))
    ))), ', '), '') as missing,
    nullif(concat_ws(
        ' ',
        nullif(array_to_string(list_transform(faults, lambda x: x.name || case
            when x.raw > 1 then ' is above 1.'
            when x.raw <= 0 then ' comes out as ' || round(x.raw, 3) || ', which is not positive.'
            when list_count(x.lacks) = 0 then ' is undefined: it would divide by zero.'
            else ' needs ' || array_to_string(x.lacks, ' and ') || '.'
        end), ' '), ''),
        -- The margin is for a dozen figures that are each rounded to one decimal.
        if(itemised_percent > cpr_percent + 1, 'The methods add up to more than prevalence.', null)
    ), '') as warning
from checked
