select * exclude (population_id, series_id, is_in_series)
from {{ ref('int_indicators') }}
where dimension != 'total'
order by population_id
