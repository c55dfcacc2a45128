with loads as (
    select
        source,
        max(load_id) as last_load_id,
        max(loaded_at) as last_loaded_at
    from {{ source('store', 'loads') }}
    group by source
),

combinations as (
    select
        members.source,
        'Combined from ' || string_agg(members.member, ', ' order by members.position)
        || '. The first gives the surveys, and the rest what those lack.'
        || coalesce(
            ' No longer loaded: '
            || string_agg(members.member, ', ' order by members.position)
            filter (where sources.source is null) || '.',
            ''
        )
        || coalesce(' ' || string_agg(sources.caveat, ' ' order by members.position), '') as caveat
    from {{ source('store', 'combinations') }} as members
    left join {{ source('store', 'sources') }} as sources on members.member = sources.source
    group by members.source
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
    if(
        sources.is_merged,
        'The best figures of each survey. `measures.filled_from` names the source of each.',
        coalesce(combinations.caveat, sources.caveat)
    ) as caveat,
    loads.last_load_id,
    loads.last_loaded_at
from {{ ref('int_sources') }} as sources
left join loads using (source)
left join combinations using (source)
left join citations using (source)
order by source
