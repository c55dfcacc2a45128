select
    survey_id,
    country_iso3,
    survey_year,
    survey_label,
    nullif(regexp_extract(survey_id, '[A-Z]*$'), '') as survey_type
from {{ source('store', 'surveys') }}
order by country_iso3, survey_year
