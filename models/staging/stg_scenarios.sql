select
    scenario,
    source,
    survey_id,
    dimension,
    subgroup,
    method,
    settings
from {{ source('store', 'scenarios') }}
