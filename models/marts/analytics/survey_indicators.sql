select * exclude (population_id, series_id, is_in_series, is_full_survey, dimension, subgroup)
from {{ ref('int_indicators') }}
where dimension = 'total'
order by country, survey_year, survey_id
