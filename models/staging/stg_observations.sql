select
    source,
    survey_id,
    dimension,
    subgroup,
    measure,
    nullif(age, '') as age,
    nullif(contraceptive, '') as contraceptive,
    value,
    standard_error,
    sample_size,
    is_small_sample,
    rounding_error,
    evidence,
    estimator,
    derivation,
    note,
    load_id,
    -- The figures that are taken or left together, such as an age schedule.
    case
        when measure = 'abortion_rate_per_1000' and age in ('', '15-44')
            then 'general_abortion_rate'
        when measure not in ('asfr_per_1000', 'married_percent', 'abortion_rate_per_1000')
            then if(age = '', measure, measure || '_by_age')
        when age in ('15-19', '20-24', '25-29', '30-34', '35-39', '40-44', '45-49') then measure
        else measure || '_at_other_ages'
    end as input_group
from {{ source('store', 'observations') }}
