select
    labels.*,
    scenarios.* exclude (population_id)
from {{ ref('int_marriage_scenarios') }} as scenarios
inner join {{ ref('int_labels') }} as labels using (population_id)
