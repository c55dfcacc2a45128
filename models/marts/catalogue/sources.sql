with loads as (
    select
        source,
        max(load_id) as last_load_id,
        max(loaded_at) as last_loaded_at
    from {{ source('store', 'loads') }}
    group by source
),

citations as (
    select
        source,
        string_agg(distinct citation, ' | ' order by citation) as citation
    from {{ ref('int_citations') }}
    group by source
)

select
    source,
    coalesce(citations.citation, sources.citation) as citation,
    sources.caveat,
    loads.last_load_id,
    loads.last_loaded_at
from {{ source('store', 'sources') }} as sources
left join loads using (source)
left join citations using (source)
order by source
