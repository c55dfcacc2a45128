select distinct
    population_id,
    source,
    filled_from,
    citation
from {{ ref('measures') }}
