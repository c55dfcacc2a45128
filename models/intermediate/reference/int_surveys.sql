select
    survey_id,
    country_iso3,
    survey_year,
    survey_label,
    survey_type,
    coalesce(survey_type = 'estimate', false) as is_estimate,
    coalesce(survey_type not in ('estimate', 'MIS', 'AIS'), true) as is_full_survey,
    case when is_full_survey then 1 when not is_estimate then 2 else 3 end as survey_class
from {{ source('store', 'surveys') }}
