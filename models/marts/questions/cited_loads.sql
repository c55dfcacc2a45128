select
    cited.population_id,
    coalesce(cited.filled_from, cited.source) as source,
    cited.citation,
    sources.caveat,
    own.is_merged,
    cited.filled_from is not null as is_borrowed
from {{ ref('int_citations') }} as cited
inner join {{ ref('int_sources') }} as own on cited.source = own.source
inner join {{ ref('sources') }} as sources
    on case when own.is_merged then cited.filled_from else cited.source end = sources.source
