select * exclude (series_id, dimension, subgroup)
from {{ ref('int_steps') }}
where dimension = 'total'
order by country, from_year, component
