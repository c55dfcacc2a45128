with calculations as (
    select * from {{ ref('int_calculations') }}
    where sterility_adjustment is not null
),

settings as (
    select * from {{ ref('stg_scenario_settings') }}
    where contraceptive is not null
),

new_mixes as (
    select scenario from settings
    where measure = 'method_use_percent' and not starts_with(contraceptive, 'any_')
),

set_weights as (
    select
        calculations.calculation_id,
        settings.contraceptive,
        settings.value as effectiveness,
        settings.value as mix_effectiveness
    from calculations
    inner join settings using (scenario)
    where settings.measure = 'effectiveness'
),

weights as (
    select
        calculations.calculation_id,
        standard.contraceptive,
        standard.effectiveness,
        standard.mix_effectiveness
    from calculations
    inner join {{ ref('int_method_weights') }} as standard using (method)
    anti join set_weights using (calculation_id, contraceptive)
    union all
    select * from set_weights
),

defaults as (
    select
        calculation_id,
        max(effectiveness) filter (where contraceptive = 'other') as of_other,
        max(effectiveness) filter (where contraceptive = 'any_modern') as of_modern,
        max(effectiveness) filter (where contraceptive = 'any_traditional') as of_traditional,
        max(mix_effectiveness) filter (where contraceptive = 'other') as mix_of_other
    from weights
    group by calculation_id
),

-- Totals such as 'any_modern' are never added to their own parts.
parts as (
    select * from {{ ref('int_values') }}
    where measure = 'method_use_percent' and not starts_with(contraceptive, 'any_')
),

uses as (
    select * from parts
    where
        contraceptive != 'diaphragm_foam_or_jelly'
        or input_set_id not in (
            select apart.input_set_id from parts as apart
            where apart.contraceptive in ('diaphragm', 'foam_or_jelly') and apart.value > 0
        )
),

mixes as (
    select
        calculations.calculation_id,
        sum(uses.value order by uses.contraceptive) as itemised_percent,
        sum(uses.value * (weights.effectiveness - defaults.of_other) order by uses.contraceptive)
        filter (where uses.contraceptive != 'other') as protection_above_other,
        sum(
            uses.value * (weights.mix_effectiveness - defaults.mix_of_other)
            order by uses.contraceptive
        ) as mix_protection_above_other
    from calculations
    inner join uses using (input_set_id)
    inner join defaults using (calculation_id)
    left join weights using (calculation_id, contraceptive)
    group by calculations.calculation_id
),

-- e = Σ u(k) e(k) / u, where use that is not itemised counts as 'other'.
estimates as (
    select
        calculations.*,
        mixes.itemised_percent,
        inputs.given_effectiveness,
        if(
            inputs.cpr_percent > 0,
            defaults.of_other
            + mixes.protection_above_other / greatest(inputs.cpr_percent, mixes.itemised_percent),
            null
        ) as from_mix,
        defaults.mix_of_other + mixes.mix_protection_above_other
        / nullif(greatest(inputs.cpr_percent, mixes.itemised_percent), 0) as by_mix_weights,
        if(
            inputs.cpr_percent > 0,
            defaults.of_traditional + (defaults.of_modern - defaults.of_traditional)
            * inputs.modern_percent / greatest(inputs.cpr_percent, inputs.modern_percent),
            null
        ) as from_totals
    from calculations
    inner join {{ ref('int_inputs') }} as inputs using (input_set_id)
    inner join defaults using (calculation_id)
    left join mixes using (calculation_id)
),

preferred as (
    select
        *,
        coalesce(given_effectiveness, from_mix, from_totals) as effectiveness,
        coalesce(from_mix, from_totals) as from_use
    from estimates
)

select
    own.calculation_id,
    own.itemised_percent,
    own.from_mix as effectiveness_from_mix,
    own.from_totals as effectiveness_from_totals,
    -- In a scenario, more users keep the same mix, and a new mix moves e in proportion.
    coalesce(
        own.set_effectiveness,
        case
            when own.scenario in (select new_mixes.scenario from new_mixes) and held.from_mix > 0
                then held.effectiveness * (own.by_mix_weights / held.by_mix_weights)
            when own.scenario in (select settings.scenario from settings)
                then held.effectiveness * (own.from_use / nullif(held.from_use, 0))
        end,
        held.effectiveness,
        own.effectiveness
    ) as effectiveness,
    case
        when own.given_effectiveness is not null then 'given_effectiveness'
        when own.from_mix is not null then 'method_mix'
        when own.from_totals is not null then 'modern_traditional'
        else 'no_users'
    end as effectiveness_recipe
from preferred as own
inner join preferred as held
    on own.held_input_set_id = held.input_set_id and own.method = held.method
