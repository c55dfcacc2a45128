-- Subgroups of two sources may overlap, so a survey takes one source's set for each dimension.

with offered as (
    select
        groups.offer as source,
        groups.survey_id,
        groups.dimension,
        groups.subgroup,
        groups.own_subgroup,
        populations.parent,
        groups.dimension != 'region' and coalesce(populations.position < 100, false) as is_standard,
        bool_or(coalesce(groups.need in ('tfr', 'fertility_by_age'), false)) as has_tfr,
        bool_or(groups.merge_group = 'cpr_percent') as has_prevalence,
        min(groups.preference_order) as preference_order,
        min(groups.publisher_order) as publisher_order
    from {{ ref('int_offered_groups') }} as groups
    inner join {{ ref('int_stored_populations') }} as populations
        on
            groups.offer = populations.source
            and groups.survey_id = populations.survey_id
            and groups.dimension = populations.dimension
            and groups.own_subgroup = populations.subgroup
    where populations.is_disjoint and not groups.is_borrowed
    group by all
),

beside_others as (
    select
        *,
        bool_or(has_tfr) over same_name as is_tfr_known,
        bool_or(has_prevalence) over same_name as is_prevalence_known,
        coalesce(list_contains(list(parent) over same_dimension, subgroup), false) as has_parts
    from offered
    window
        same_dimension as (partition by survey_id, dimension),
        same_name as (partition by survey_id, dimension, subgroup)
),

best_sets as (
    select
        survey_id,
        dimension,
        list(distinct subgroup) as subgroups,
        bool_and(is_standard) as are_all_standard
    from beside_others
    group by survey_id, dimension, source
    qualify row_number() over (
        partition by survey_id, dimension
        order by
            bool_or(has_tfr or has_prevalence) desc,
            count(distinct subgroup) filter (where is_tfr_known) desc,
            count(distinct subgroup) filter (where is_prevalence_known) desc,
            count(distinct subgroup) desc,
            min(preference_order) asc nulls last, min(publisher_order) asc, source asc
    ) = 1
),

-- Standard subgroups, such as quintiles, overlap only their known parents and parts.
judged as (
    select
        beside_others.*,
        list_contains(best_sets.subgroups, beside_others.subgroup)
        or (
            best_sets.are_all_standard and beside_others.is_standard and not beside_others.has_parts
            and not coalesce(list_contains(best_sets.subgroups, beside_others.parent), false)
        ) as is_in_set
    from beside_others
    inner join best_sets using (survey_id, dimension)
)

select
    source,
    survey_id,
    dimension,
    subgroup,
    own_subgroup
from judged
-- Regions that are mostly unknown are other places, even where a district has a division's name.
qualify
    is_in_set
    and (
        dimension != 'region'
        or avg(cast(is_in_set as integer)) over (partition by source, survey_id, dimension) >= 0.5
    )
