select
    source,
    survey_id,
    dimension,
    subgroup,
    measure,
    nullif(age, '') as age,
    nullif(contraceptive, '') as contraceptive,
    replicate,
    deviation
from {{ source('store', 'replicates') }}
