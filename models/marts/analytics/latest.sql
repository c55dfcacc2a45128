select
    country_iso3,
    country,
    world_region,
    indicator,
    value,
    survey_id,
    survey_year,
    lag(value) over series as previous_value,
    lag(survey_year) over series as previous_year
from (
    select * from {{ ref('int_indicator_values') }}
    where dimension = 'total' and is_full_survey
    qualify row_number() over (
        partition by country_iso3, indicator, survey_year order by is_in_series desc, survey_id asc
    ) = 1
) as one_a_year
window series as (partition by country_iso3, indicator order by survey_year)
qualify lead(survey_year) over series is null
order by country, indicator
