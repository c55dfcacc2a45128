with loads as (
    select
        source,
        max(load_id) as last_load_id,
        max(loaded_at) as last_loaded_at,
        'Loaded from ' || string_agg(distinct origin, ', ' order by origin) as origins
    from {{ source('store', 'loads') }}
    group by source
)

select
    sources.source,
    coalesce(sources.citation, loads.origins) as citation,
    sources.caveat,
    loads.last_load_id,
    loads.last_loaded_at
from {{ source('store', 'sources') }} as sources
left join loads on sources.source = loads.source
order by sources.source
