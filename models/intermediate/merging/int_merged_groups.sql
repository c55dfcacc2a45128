-- The rules of precedence, in order. A group that loses is told by the first rule that it lost on.
{% set rules = {
    'preference': 'coalesce(preference_order, 1000000)',
    'contradiction': 'cast(is_contradicted as integer)',
    'evidence': '2 * (evidence_order + if(is_schedule and ages < 6, 3, 0)) + cast(is_borrowed as integer)',
    'completeness': '-completeness',
    'publisher': 'publisher_order',
    'country_coverage': '-country_surveys',
    'coverage': '-all_surveys',
} -%}

with groups as (
    select
        *,
        {% for name, expression in rules.items() -%}
            {{ expression }} as by_{{ name }},
        {% endfor -%}
        coalesce(need, merge_group) as input,
        -- A TFR is no input of a link, so each survey may take its estimate from any source.
        evidence_order = 3 and merge_group != 'tfr' as is_estimate
    from {{ ref('int_checked_groups') }}
),

-- A series takes all its estimates of one input from one source and estimator.
estimators as (
    select
        country_iso3,
        dimension,
        subgroup,
        input,
        source,
        estimator,
        true as is_series_estimator
    from groups
    where is_estimate
    group by country_iso3, dimension, subgroup, input, source, estimator
    qualify row_number() over (
        partition by country_iso3, dimension, subgroup, input
        order by
            min(by_preference) asc, count(distinct survey_id) desc, bool_and(is_borrowed) asc,
            min(by_publisher) asc, min(by_coverage) asc, source asc, estimator asc
    ) = 1
),

eligible as (
    select
        groups.*,
        not groups.is_estimate or estimators.is_series_estimator is not null as is_eligible
    from groups
    left join estimators
        on
            groups.country_iso3 = estimators.country_iso3
            and groups.dimension = estimators.dimension and groups.subgroup = estimators.subgroup
            and groups.input = estimators.input and groups.source = estimators.source
            and groups.estimator is not distinct from estimators.estimator
),

ranked as (
    select
        *,
        case
            when not is_eligible then 'other_estimates'
            when row_number() over same_group = 1 then null
            {% for name in rules -%}
                when by_{{ name }} > first_value(by_{{ name }}) over same_group then '{{ name }}'
            {% endfor -%}
            else 'name'
        end as lost_on
    from eligible
    window same_group as (
        partition by survey_id, dimension, subgroup, merge_group
        order by
            is_eligible desc,
            {% for name in rules -%}
                by_{{ name }} asc,
            {% endfor -%}
            source asc, offer asc, own_subgroup desc
    )
),

-- An index can rest on different groups, such as a TMFR or two schedules. The first three rules
-- decide between them too.
alternatives as (
    select
        *,
        [by_preference, by_contradiction, evidence_order] as standing,
        lost_on is null and (ages >= 6 or not is_schedule) as is_usable,
        is_usable and need in ('fertility_by_age', 'marriage_by_age') as is_cm_schedule,
        case
            when need = 'tmfr' and count(*) filter (where is_cm_schedule) over population = 2
                then max(standing) filter (where is_cm_schedule) over population
            when need in ('effectiveness', 'abortion') and merge_group != 'method_use_percent'
                then min(standing) filter (where is_usable) over same_need
        end as best_standing
    from ranked
    window
        population as (partition by survey_id, dimension, subgroup),
        same_need as (partition by survey_id, dimension, subgroup, need)
),

decided as (
    select
        * replace (
            coalesce(lost_on, if(standing > best_standing, 'other_input', null)) as lost_on
        )
    from alternatives
)

select
    survey_id,
    dimension,
    subgroup,
    merge_group,
    offer,
    own_subgroup,
    source,
    need,
    lost_on,
    lost_on is null as is_taken,
    -- Keep the best rejected estimate, to calibrate surveys that have only estimates.
    not is_taken and is_estimate and is_eligible and need in ('tmfr', 'abortion')
    and row_number() over (
        partition by survey_id, dimension, subgroup, need, is_estimate and is_eligible
        order by is_taken desc, is_borrowed asc, offer asc, merge_group asc, own_subgroup desc
    ) = 1 as is_rival
from decided
