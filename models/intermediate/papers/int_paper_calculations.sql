select
    indices.*,
    populations.series_id,
    populations.survey_id,
    populations.dimension
from {{ ref('int_indices') }} as indices
inner join {{ ref('int_populations') }} as populations using (population_id)
where
    indices.purpose in ('survey', 'rounding')
    and indices.is_reported
    and populations.source in (select printed.paper from {{ ref('printed_figures') }} as printed)
