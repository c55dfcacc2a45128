select
    labels.*,
    pairs.method,
    parts.basis,
    parts.component,
    parts.component_order,
    parts.change_percent as gap_percent,
    parts.share_percent,
    parts.change_births as gap_births,
    nullif(concat_ws(' ', pairs.caveat, parts.reason), '') as caveat,
    pairs.is_partial
from {{ ref('int_components') }} as parts
inner join {{ ref('int_pairs') }} as pairs using (pair_id)
inner join {{ ref('int_labels') }} as labels on pairs.to_population_id = labels.population_id
where parts.comparison = 'gap'
