select
    labels.*,
    gaps.* exclude (population_id)
from {{ ref('int_gaps') }} as gaps
inner join {{ ref('int_labels') }} as labels using (population_id)
