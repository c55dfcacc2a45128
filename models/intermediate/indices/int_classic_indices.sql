-- Bongaarts (1978, 1982): TFR = Cm × Cc × Ca × Ci × TF, with one step for each index.

with k as (
    {{ constants([
        'adolescent_multiplier', 'births_averted_per_abortion',
        'birth_interval_months', 'fecund_interval_months',
    ]) }}
),

inputs as (
    select * from {{ ref('int_calculation_inputs') }}
    where model = 'classic'
),

-- Cm = TFR / TMFR, else Σf / Σg with g = f / m, over ages 15-49 or else 15-44.
marriage as (
    select
        inputs.*,
        case adolescent_rule
            when 'from_20_24' then k.adolescent_multiplier * marital_fertility_20_24
            when 'own_rate' then k.adolescent_multiplier * marital_fertility_15_19
            else marital_fertility_15_19
        end as g_15_19,
        tmfr_20_49 + 5 * g_15_19 as tmfr_from_schedule,
        if(
            given_tmfr is not null,
            tfr_observed / nullif(given_tmfr, 0),
            {{ marriage_index('g_15_19') }}
        ) as cm
    from inputs
    cross join k
),

-- Cc = 1 − 1.08 u e.
contraception as (
    select
        *,
        {{ contraception_index('effectiveness') }} as cc
    from marriage
),

-- Ca = TFR / (TFR + 0.4 (1 + u) TA).
abortion as (
    select
        contraception.*,
        k.births_averted_per_abortion * (1 + held_u) as births_averted,
        {{ abortion_index('held_tfr', 'births_averted', 'abortions_per_woman') }} as ca
    from contraception
    cross join k
),

-- Ci = 20 / (18.5 + i).
infecundability as (
    select
        abortion.*,
        coalesce(set_infecundability_months, own_i) as infecundability_months,
        {{ infecundability_index('infecundability_months') }} as ci
    from abortion
    cross join k
)

select
    calculation_id,
    cm,
    cc,
    ca,
    ci,
    coalesce(given_tmfr, tmfr_from_schedule) as tmfr,
    tmfr_from_schedule,
    abortions_per_woman as total_abortion_rate,
    infecundability_months,

    -- What this model can do.
    true as uses_prevalence,
    true as uses_marriage_by_age,
    true as uses_duration,

    -- How each index was computed, as a row of `recipes`, or else the measures that it lacks.
    {{ marriage_recipe() }} as cm_recipe,
    effectiveness_recipe as cc_recipe,
    abortion_recipe as ca_recipe,
    duration_measure as ci_recipe,
    {{ classic_lacks() }}
from infecundability
