select
    population_id,
    index_name,
    route,
    linked_from,
    evidence,
    lender
from {{ ref('int_links') }}
where is_shown
