-- Regions of every country are in one list, so they go by name. Others keep their standard order.
select
    dimension,
    subgroup,
    cast(row_number() over (
        partition by dimension order by min(if(dimension = 'region', 0, sort_order)), subgroup
    ) as integer) as sort_order
from {{ ref('int_populations') }}
where is_merged
group by dimension, subgroup
order by dimension, sort_order
