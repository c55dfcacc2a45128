select distinct
    population_id,
    source,
    citation
from {{ ref('measures') }}
