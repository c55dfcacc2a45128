select
    survey_id,
    country_iso3,
    survey_year,
    survey_label,
    survey_type
from {{ ref('int_surveys') }}
order by country_iso3, survey_year
