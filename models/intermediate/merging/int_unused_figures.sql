select
    offered.load_id,
    offered.source,
    offered.survey_id,
    offered.dimension,
    offered.own_subgroup as subgroup,
    offered.measure,
    offered.age,
    offered.contraceptive,
    offered.value,
    merged.value as used_value,
    merged.source as used_source,
    coalesce(groups.lost_on, 'other_subgroups') as lost_on
from {{ ref('int_offered_observations') }} as offered
left join {{ ref('int_merged_groups') }} as groups
    using (survey_id, dimension, subgroup, merge_group, offer, own_subgroup)
left join {{ ref('int_merged_observations') }} as merged
    on
        offered.survey_id = merged.survey_id and offered.dimension = merged.dimension
        and offered.subgroup = merged.subgroup and offered.measure = merged.measure
        and offered.age is not distinct from merged.age
        and offered.contraceptive is not distinct from merged.contraceptive
where
    offered.may_be_merged and not offered.is_borrowed and not coalesce(groups.is_taken, false)
    -- A figure that the record has from elsewhere is not missed, unless it adds a standard error.
    and (
        offered.value is distinct from merged.value
        or (offered.standard_error is not null and merged.standard_error is null)
    )
