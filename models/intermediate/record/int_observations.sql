with taken as (
    select * from {{ ref('int_merged_groups') }}
    where is_taken
),

observations as (
    select * from {{ ref('stg_observations') }}
    union all by name
    select * from {{ ref('int_combined_observations') }}
    union all by name
    select
        figures.* exclude (source, merge_group, offer, is_borrowed),
        merged.source,
        figures.source as filled_from
    from {{ ref('int_offered_observations') }} as figures
    semi join taken using (survey_id, dimension, subgroup, merge_group, offer)
    inner join {{ ref('stg_sources') }} as merged on merged.is_merged
)

select
    populations.population_id,
    observations.* exclude (source, survey_id, dimension, subgroup, rounding_error)
from observations
inner join {{ ref('int_populations') }} as populations
    using (source, survey_id, dimension, subgroup)
