{# One row, with a column for each of these rows of the table `constants`. #}
{% macro constants(names) -%}
    select
    {%- for name in names %}
        max(value) filter (where constant = '{{ name }}') as {{ name }}{{ ',' if not loop.last }}
    {%- endfor %}
    from {{ ref('constants') }}
{%- endmacro %}

{# Ca = TFR / (TFR + b TA), where one abortion averts b births. #}
{% macro abortion_index(tfr, b, ta) -%}
    {{ tfr }} / nullif({{ tfr }} + {{ b }} * {{ ta }}, 0)
{%- endmacro %}

{# TA, from the best form of abortion rate in a row of `int_inputs`. Ages 15-44 are thirty years. #}
{% macro abortions_per_woman(inputs, years) -%}
    coalesce(
        {{ inputs }}.given_abortions,
        {{ inputs }}.abortions_from_schedule,
        {{ years }} * {{ inputs }}.general_abortion,
        30 * {{ inputs }}.general_abortion_15_44
    )
{%- endmacro %}

{% macro abortion_recipe(inputs) -%}
    case
        when {{ inputs }}.given_abortions is not null then 'total_rate'
        when {{ inputs }}.abortions_from_schedule is not null
            then if({{ inputs }}.has_abortion_45_49, 'rates_by_age', 'rates_by_age_to_44')
        when {{ inputs }}.general_abortion is not null then 'general_rate'
        when {{ inputs }}.general_abortion_15_44 is not null then 'general_rate_to_44'
    end
{%- endmacro %}

{# Ci = 20 / (18.5 + i). It needs those two constants in `k`. #}
{% macro infecundability_index(i) -%}
    k.birth_interval_months / (k.fecund_interval_months + {{ i }})
{%- endmacro %}

{# Cm = Σf / Σg, given g at 15-19, over ages 15-49 or else 15-44. It needs `int_inputs`. #}
{% macro marriage_index(g_15_19) -%}
    case
        when tfr_from_schedule + tmfr_20_49 + {{ g_15_19 }} is not null
            then tfr_from_schedule / nullif(tmfr_20_49 + 5 * {{ g_15_19 }}, 0)
        when fertility_15_19 is not null then tfr_15_44 / nullif(tmfr_20_44 + 5 * {{ g_15_19 }}, 0)
    end
{%- endmacro %}

{# Cc = 1 − 1.08 u e. #}
{% macro contraception_index(e) -%}
    if(cpr_percent = 0, 1, 1 - sterility_adjustment * cpr_percent / 100 * {{ e }})
{%- endmacro %}

{# Which recipe gives the classic Cm. #}
{% macro marriage_recipe(has_tmfr='given_tmfr is not null') -%}
    case
        when {{ has_tmfr }} then 'given_tmfr'
        when tfr_from_schedule + tmfr_20_49 is not null then 'schedules'
        else 'schedules_to_44'
    end
{%- endmacro %}

{# The measures that each index of the classic model lacks, if it is null. #}
{% macro classic_lacks() -%}
    if(
        given_tmfr is not null,
        [if(tfr_observed is null, 'tfr', null)],
        [
            if(has_fertility_schedule, null, 'asfr_per_1000'),
            if(has_married_schedule, null, 'married_percent')
        ]
    ) as cm_lacks,
    [
        if(cpr_percent is null, 'cpr_percent', null),
        if(
            cpr_percent is null
            and coalesce(given_effectiveness, itemised_percent, modern_percent) is not null,
            null,
            'effectiveness'
        )
    ] as cc_lacks,
    [if(held_tfr is null, 'tfr', null), if(held_u is null, 'cpr_percent', null)] as ca_lacks,
    [duration_measure] as ci_lacks
{%- endmacro %}

{#
    Whether an index that is known at two ends can explain the change between them. An assumed one
    cannot. An estimate can only if both ends have one from the same source and estimator, and not
    the same figure.
#}
{% macro explains_a_change(before, after) -%}
    case
        when 'assumed' in ({{ before }}.evidence, {{ after }}.evidence) then false
        when 'estimate' in ({{ before }}.evidence, {{ after }}.evidence)
            then coalesce(
                {{ before }}.estimates_hash != {{ after }}.estimates_hash
                and {{ before }}.lender is not distinct from {{ after }}.lender
                and {{ before }}.estimator is not distinct from {{ after }}.estimator,
                false
            )
        else true
    end
{%- endmacro %}

{# The `y` at `at`, on the line between two points. Null if they have the same `x`. #}
{% macro straight_line(before, after, at, x, y) -%}
    {{ before }}.{{ y }} + ({{ after }}.{{ y }} - {{ before }}.{{ y }})
    * ({{ at }} - {{ before }}.{{ x }}) / nullif({{ after }}.{{ x }} - {{ before }}.{{ x }}, 0)
{%- endmacro %}

{# Whether the model misses the observed TFR by too much. It needs those two constants in `k`. #}
{% macro is_poor_fit(predicted, observed) -%}
    coalesce(
        {{ predicted }} / nullif({{ observed }}, 0)
        not between k.lowest_good_fit and k.highest_good_fit,
        false
    )
{%- endmacro %}

{# The words for a column `is_poor_fit`. #}
{% macro fit_warning(predicted, observed) -%}
    case
        when is_poor_fit and {{ predicted }} < {{ observed }}
            then
                'Poor fit: the model predicts too few births. The usual cause is births '
                || 'outside marriage, which make Cm too low.'
        when is_poor_fit
            then
                'Poor fit: the model predicts too many births. The usual causes are '
                || 'unmeasured abortion, and spouses who live apart.'
    end
{%- endmacro %}

{# Better evidence sorts first. #}
{% macro evidence_order(evidence) -%}
    case {{ evidence }} when 'measured' then 1 when 'derived' then 2 else 3 end
{%- endmacro %}

{# How far `value` is from the nearest number in a list. Null if the list is. #}
{% macro nearest_gap(numbers, value) -%}
    list_min(list_transform({{ numbers }}, lambda x: abs(x - {{ value }})))
{%- endmacro %}

{# The figures of `country_years`, which the seed `indicator_list` describes. #}
{% macro indicators() %}
    {{ return([
        'tfr', 'wanted_tfr', 'cpr_percent', 'modern_percent', 'unmet_need_percent',
        'demand_percent', 'cm', 'cc', 'ca', 'ci', 'tfr_predicted', 'adolescent_birth_rate_per_1000',
        'demand_satisfied_percent',
    ]) }}
{% endmacro %}

{# L, which turns a change in ln C into births. #}
{% macro logarithmic_mean(a, b) -%}
    if(abs({{ b }} - {{ a }}) < 1e-9, {{ a }}, ({{ b }} - {{ a }}) / ln({{ b }} / {{ a }}))
{%- endmacro %}

{# For each pair of populations, each index on the best route that both have without a link. #}
{% macro shared_routes(pairs) -%}
    select
        pairs.from_population_id,
        pairs.to_population_id,
        before.index_name,
        after.value / before.value as ratio,
        before.evidence = 'estimate' as is_from_estimate,
        after.evidence = 'estimate' as is_to_estimate
    from {{ pairs }} as pairs
    inner join {{ ref('int_routes') }} as before on pairs.from_population_id = before.population_id
    inner join {{ ref('int_routes') }} as after
        on
            pairs.to_population_id = after.population_id
            and before.index_name = after.index_name and before.route = after.route
    -- One figure that is lent to both sides explains nothing, and nor do two estimators.
    where
        coalesce(before.estimates_hash != after.estimates_hash, true)
        and (before.route != 'estimate' or before.estimator is not distinct from after.estimator)
    qualify row_number() over (
        partition by pairs.from_population_id, pairs.to_population_id, before.index_name
        order by before.route_order
    ) = 1
{%- endmacro %}

{#
    The national populations that `compare` sets side by side. It lists them in the variable
    `compared`, with its own country first. Otherwise they are every country's latest.
#}
{% macro compared_populations() -%}
    select population_id from {{ ref('int_merged_surveys') }}
    where coalesce(
        list_contains(cast(getvariable('compared') as integer[]), population_id),
        is_latest_comparable
    )
{%- endmacro %}
