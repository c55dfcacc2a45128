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
        subgroup,
        min(position) as position
    from {{ ref('int_stored_populations') }}
    group by survey_id, dimension, subgroup
)

select
    merged.source,
    taken.*,
    positions.position,
    surveys.survey_label
from taken
inner join positions using (survey_id, dimension, subgroup)
inner join {{ ref('stg_surveys') }} as surveys using (survey_id)
inner join {{ ref('stg_sources') }} as merged on merged.is_merged
