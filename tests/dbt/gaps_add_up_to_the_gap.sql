select gaps.survey_id
from {{ ref('country_gaps') }} as gaps
inner join {{ ref('survey_indicators') }} as own on gaps.survey_id = own.survey_id
inner join {{ ref('survey_indicators') }} as other on gaps.other_survey_id = other.survey_id
group by gaps.survey_id, gaps.other_survey_id, own.tfr, other.tfr
having abs(sum(gaps.gap_births) - (own.tfr - other.tfr)) > 1e-6
