-- The merged record and its method are stored as '', since their names may give way to a user's.
select
    scenario,
    {{ stored_name('source') }} as source,
    survey_id,
    dimension,
    subgroup,
    {{ stored_name('method') }} as method,
    settings
from {{ source('store', 'scenarios') }}
