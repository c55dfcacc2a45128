with observations as (
    select * exclude (rounding_error) from {{ ref('int_grouped_observations') }}
    union all by name
    select * from {{ ref('int_combined_observations') }}
    union all by name
    select
        figures.* exclude (source, own_subgroup, country_iso3, other_low, other_high, is_disputed),
        merged.source,
        figures.source as filled_from
    from {{ ref('int_merged_observations') }} as figures
    inner join {{ ref('int_sources') }} as merged on merged.is_merged
)

select
    populations.population_id,
    observations.* exclude (source, survey_id, dimension, subgroup)
from observations
inner join {{ ref('int_populations') }} as populations
    using (source, survey_id, dimension, subgroup)
