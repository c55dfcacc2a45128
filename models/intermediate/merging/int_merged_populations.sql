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

positions as (
    select
        survey_id,
        dimension,
        subgroups.subgroup,
        min(stored.position) as position,
        bool_or(stored.may_overlap) as may_overlap
    from {{ ref('int_merged_subgroups') }} as subgroups
    inner join {{ ref('int_stored_populations') }} as stored using (source, survey_id, dimension)
    where subgroups.own_subgroup = stored.subgroup
    group by survey_id, dimension, subgroups.subgroup
)

select
    merged.source,
    taken.*,
    positions.position,
    positions.may_overlap,
    surveys.survey_label
from taken
inner join positions using (survey_id, dimension, subgroup)
inner join {{ ref('stg_surveys') }} as surveys using (survey_id)
inner join {{ ref('stg_sources') }} as merged on merged.is_merged
