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
    load_id
from {{ source('store', 'observations') }}
