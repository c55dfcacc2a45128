{% set own = 'filter (where not is_borrowed) over population' -%}

with offered as (
    select
        groups.*,
        input_groups.need,
        coalesce(input_groups.is_schedule, false) as is_schedule
    from {{ ref('int_offered_groups') }} as groups
    left join {{ ref('input_groups') }} as input_groups
        on groups.merge_group = input_groups.input_group
),

beside_own as (
    select
        *,
        max(total) filter (where merge_group = 'cpr_percent' and not is_borrowed) over population
            as own_prevalence,
        max(if(merge_group = 'method_use_percent', total, modern_percent)) {{ own }} as own_use,
        max(modern_percent) {{ own }} is not null as has_own_totals,
        list(need) filter (where not is_borrowed and (ages >= 6 or not is_schedule)) over population
            as own_needs
    from offered
    window population as (partition by survey_id, dimension, subgroup)
),

-- A survey borrows only what it has no way of its own to, and nothing that contradicts its own.
-- The margin of one point is for rounding.
acceptable as (
    select
        *,
        case
            when ages > 0 then least(ages, 7)
            when merge_group = 'method_use_percent'
                then cast(total >= 0.9 * coalesce(own_prevalence, 0) as integer)
            when merge_group = 'method_share_percent' then cast(total >= 90 as integer)
            else figures
        end as completeness
    from beside_own
    where
        not is_borrowed
        or not coalesce(
            list_contains(own_needs, need)
            or (merge_group = 'cpr_percent' and total < own_use - 1)
            or (merge_group = 'method_use_percent' and total > own_prevalence + 1)
            or (need = 'effectiveness' and has_own_totals),
            false
        )
),

ranked as (
    select
        *,
        row_number() over (
            partition by survey_id, dimension, subgroup, merge_group
            order by
                -- A whole schedule that is borrowed takes the place of a part.
                evidence_order + if(is_schedule and ages < 6, 3, 0) asc, is_borrowed asc,
                completeness desc, publisher_order asc, source asc, offer asc
        ) = 1 as is_best
    from acceptable
),

-- An index can rest on different groups, such as a TMFR or two schedules. Better evidence wins.
rivalled as (
    select
        *,
        is_best and (ages >= 6 or not is_schedule) as is_usable,
        is_usable and need in ('fertility_by_age', 'marriage_by_age') as is_cm_schedule,
        case
            when need = 'tmfr' and count(*) filter (where is_cm_schedule) over population = 2
                then max(evidence_order) filter (where is_cm_schedule) over population
            when need in ('effectiveness', 'abortion')
                then min(evidence_order) filter (where is_usable) over same_need
        end as best_evidence_order
    from ranked
    window
        population as (partition by survey_id, dimension, subgroup),
        same_need as (partition by survey_id, dimension, subgroup, need)
),

decided as (
    select
        *,
        is_best
        and (
            merge_group = 'method_use_percent'
            or evidence_order <= coalesce(best_evidence_order, 3)
        ) as is_taken
    from rivalled
)

select
    survey_id,
    dimension,
    subgroup,
    merge_group,
    offer,
    source,
    need,
    is_taken,
    -- The best estimate that lost links the surveys that have only an estimate to this one.
    not is_taken and evidence_order = 3 and need in ('tmfr', 'abortion')
    and row_number() over (
        partition by survey_id, dimension, subgroup, need, evidence_order
        order by
            is_taken desc, is_borrowed asc, publisher_order asc, source asc, offer asc,
            merge_group asc
    ) = 1 as is_rival
from decided
qualify is_taken or is_rival
