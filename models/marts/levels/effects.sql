select
    labels.*,
    effects.method,
    effects.determinant,
    components.component_order as determinant_order,
    effects.index_value,
    effects.births_inhibited,
    effects.share_percent,
    effects.reduction_percent
from {{ ref('int_effects') }} as effects
inner join {{ ref('int_labels') }} as labels using (population_id)
inner join {{ ref('components') }} as components on effects.determinant = components.component
where effects.purpose = 'survey'
