select
    intervals.* exclude (pair_id, is_consecutive, caveat),
    parts.component,
    parts.component_order,
    parts.change_percent,
    parts.change_percent_se,
    parts.share_percent,
    parts.change_births,
    intervals.is_consecutive,
    intervals.caveat
from {{ ref('int_components') }} as parts
inner join {{ ref('int_intervals') }} as intervals using (pair_id, basis)
where parts.comparison = 'time'
