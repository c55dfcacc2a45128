select survey_id
from {{ ref('method_mix') }} as mix
inner join {{ ref('survey_indicators') }} as surveys using (survey_id)
group by survey_id, surveys.cpr_percent
having abs(sum(mix.use_percent) - surveys.cpr_percent) > 1e-6
