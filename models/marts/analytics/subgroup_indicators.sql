select * exclude (population_id, series_id, is_in_series, is_full_survey)
from {{ ref('int_indicators') }}
where dimension != 'total'
order by population_id
