select
    *,
    case
        when measure = 'abortion_rate_per_1000' and coalesce(age, '15-44') = '15-44'
            then 'general_abortion_rate'
        when measure not in ('asfr_per_1000', 'married_percent', 'abortion_rate_per_1000')
            then case when age is null then measure else measure || '_by_age' end
        when age in ('15-19', '20-24', '25-29', '30-34', '35-39', '40-44', '45-49') then measure
        else measure || '_at_other_ages'
    end as input_group
from {{ ref('stg_observations') }}
