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
        5 * case adolescent_rule
            when 'from_20_24' then k.adolescent_multiplier * marital_fertility_20_24
            when 'own_rate' then k.adolescent_multiplier * marital_fertility_15_19
            else marital_fertility_15_19
        end as tmfr_15_19,
        tmfr_20_49 + tmfr_15_19 as tmfr_from_schedule,
        case
            when given_tmfr is not null then tfr_observed / nullif(given_tmfr, 0)
            when tfr_from_schedule + tmfr_from_schedule is not null
                then tfr_from_schedule / nullif(tmfr_from_schedule, 0)
            when fertility_15_19 is not null then tfr_15_44 / nullif(tmfr_20_44 + tmfr_15_19, 0)
        end as cm
    from inputs
    cross join k
),

-- Cc = 1 − 1.08 u e.
contraception as (
    select
        *,
        if(cpr_percent = 0, 1, 1 - sterility_adjustment * cpr_percent / 100 * effectiveness) as cc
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
    tmfr_from_schedule,
    births_averted,
    infecundability_months
from infecundability
