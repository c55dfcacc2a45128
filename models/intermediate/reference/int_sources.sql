-- A user's source keeps its name, and the merged record gives way.
select
    source,
    citation,
    caveat,
    false as is_merged
from {{ source('store', 'sources') }}
union all by name
select
    ({{ first_free_name('merged', 'source', source('store', 'sources')) }}) as source,
    true as is_merged
