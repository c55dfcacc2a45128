with observations as (
    select * from {{ ref('stg_observations') }}
    union all by name
    select * from {{ ref('int_combined_observations') }}
)

select
    populations.population_id,
    observations.* exclude (source, survey_id, dimension, subgroup, rounding_error)
from observations
inner join {{ ref('int_populations') }} as populations using (source, survey_id, dimension, subgroup)
