{% set own = 'filter (where not is_borrowed) over population' -%}
{% set witness = 'not is_borrowed and evidence_order < 3' -%}

with k as (
    {{ constants(['agreement_share', 'agreement_points']) }}
),

subgroups as (select * from {{ ref('int_merged_subgroups') }}),

groups as (select * from {{ ref('int_offered_groups') }}),

offered as (
    select groups.* from groups
    semi join subgroups using (source, survey_id, dimension, own_subgroup)
    where not groups.is_borrowed
    union all
    select groups.* from groups
    semi join subgroups using (survey_id, dimension, subgroup)
    where groups.is_borrowed
),

-- What a group implies: a TFR from rates by age, and a least prevalence from use of some methods.
implied as (
    select
        *,
        case
            when merge_group = 'tfr' then total
            when merge_group = 'asfr_per_1000' and ages >= 6 then 5 * total / 1000
        end as tfr,
        if(merge_group = 'method_use_percent', total, modern_percent) as use_percent
    from offered
),

beside_others as (
    select
        *,
        list(tfr) filter (where merge_group = 'tfr' and {{ witness }}) over population as tfrs,
        list(tfr) filter (where is_schedule and tfr is not null and {{ witness }}) over population
            as schedule_tfrs,
        list(total) filter (where merge_group = 'cpr_percent' and {{ witness }}) over population
            as prevalences,
        min(modern_percent) filter (where {{ witness }}) over population as least_modern,
        min(total) filter (where merge_group = 'method_use_percent' and {{ witness }})
            over population as least_itemised,
        max(total) filter (where merge_group = 'tmfr' and {{ witness }}) over population
            as highest_tmfr,
        max(total) filter (where merge_group = 'cpr_percent' and not is_borrowed) over population
            as own_prevalence,
        max(use_percent) {{ own }} as own_use,
        max(modern_percent) {{ own }} is not null as has_own_totals,
        list(need) filter (where not is_borrowed and (ages >= 6 or not is_schedule)) over population
            as own_needs
    from implied
    window population as (partition by survey_id, dimension, subgroup)
),

-- A group is contradicted if the survey has figures to check it with, and none of them agrees.
checked as (
    select
        beside_others.*,
        coalesce(case
            when merge_group = 'tfr'
                then
                    total > highest_tmfr
                    or {{ nearest_gap('schedule_tfrs', 'tfr') }} > k.agreement_share * tfr
            when merge_group = 'tmfr' then total < list_min(tfrs)
            when tfr is not null then {{ nearest_gap('tfrs', 'tfr') }} > k.agreement_share * tfr
            when merge_group = 'cpr_percent'
                then
                    total + k.agreement_points < least_modern
                    or (1 + k.agreement_share) * total + k.agreement_points < least_itemised
            when merge_group = 'method_use_percent'
                then
                    {{ nearest_gap('prevalences', 'total') }}
                    > k.agreement_share * total + k.agreement_points
            else modern_percent > list_max(prevalences) + k.agreement_points
        end, false) as is_contradicted,
        case
            when ages > 0 then least(ages, 7)
            when merge_group = 'method_use_percent'
                then cast(total >= 0.9 * coalesce(own_prevalence, 0) as integer)
            when merge_group = 'method_share_percent' then cast(total >= 90 as integer)
            else figures
        end as completeness
    from beside_others
    cross join k
    -- A survey borrows only inputs that it lacks, and none that contradicts its own.
    where
        not is_borrowed
        or not coalesce(
            list_contains(own_needs, need)
            or (merge_group = 'cpr_percent' and total < own_use - k.agreement_points)
            or (merge_group = 'method_use_percent' and total > own_prevalence + k.agreement_points)
            or (need = 'effectiveness' and has_own_totals),
            false
        )
),

coverage as (
    select
        source,
        merge_group,
        country_iso3,
        count(distinct survey_id) as country_surveys,
        sum(country_surveys) over (partition by source, merge_group) as all_surveys
    from groups
    group by source, merge_group, country_iso3
)

select
    survey_id,
    dimension,
    subgroup,
    merge_group,
    offer,
    own_subgroup,
    source,
    country_iso3,
    need,
    is_schedule,
    is_borrowed,
    ages,
    estimator,
    preference_order,
    is_contradicted,
    evidence_order,
    completeness,
    publisher_order,
    coverage.country_surveys,
    coverage.all_surveys
from checked
inner join coverage using (source, merge_group, country_iso3)
