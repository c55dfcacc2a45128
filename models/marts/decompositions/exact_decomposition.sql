select
    intervals.* exclude (
        pair_id, is_partial, has_method_break, indices_known, from_population_id, to_population_id,
        is_known
    ),
    parts.component,
    parts.change_births,
    parts.change_percent,
    parts.share_percent,
    parts.component_order,
    intervals.is_partial,
    intervals.has_method_break
from {{ ref('int_exact_parts') }} as parts
inner join {{ ref('int_intervals') }} as intervals using (pair_id, basis)
