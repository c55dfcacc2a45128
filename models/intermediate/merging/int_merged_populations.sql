with taken as (
    select
        survey_id,
        dimension,
        subgroup,
        coalesce(bool_or(need in ('tfr', 'fertility_by_age')), false) as has_tfr,
        coalesce(bool_or(need not in ('tfr', 'fertility_by_age', 'unmet_need')), false)
            as has_inputs
    from {{ ref('int_merged_groups') }}
    where is_taken
    group by survey_id, dimension, subgroup
),

subgroups as (select * from {{ ref('int_merged_subgroups') }}),

stored as (select * from {{ ref('int_stored_populations') }}),

positions as (
    select
        survey_id,
        dimension,
        subgroups.subgroup,
        min(stored.position) as position
    from subgroups
    inner join stored using (source, survey_id, dimension)
    where subgroups.own_subgroup = stored.subgroup
    group by survey_id, dimension, subgroups.subgroup
),

-- One source may list as one set what another knows, or suspects, to be two.
doubted_sets as (
    select
        source,
        survey_id,
        dimension
    from stored
    semi join subgroups using (survey_id, dimension, subgroup)
    where dimension = 'region'
    group by source, survey_id, dimension
    having
        bool_or(may_overlap)
        or (bool_or(is_disjoint and level = 1) and bool_or(not is_disjoint and level > 1))
        or len(list_intersect(list(subgroup), list(parent_subgroup))) > 0
),

doubted as (
    select distinct
        survey_id,
        dimension
    from doubted_sets
)

select
    merged.source,
    taken.*,
    positions.position,
    doubted.survey_id is not null as may_overlap,
    surveys.survey_label
from taken
inner join positions using (survey_id, dimension, subgroup)
inner join {{ ref('int_surveys') }} as surveys using (survey_id)
left join doubted using (survey_id, dimension)
inner join {{ ref('int_sources') }} as merged on merged.is_merged
