select * exclude (series_id) from {{ ref('int_steps') }}
where dimension != 'total'
order by country, dimension, subgroup, from_year, component
