select
    sources.source,
    merged_method.method,
    usual.method as usual_method
from {{ ref('int_sources') }} as sources
inner join {{ ref('int_methods') }} as merged_method on merged_method.is_auto
inner join {{ ref('int_methods') }} as usual on usual.is_default
where sources.is_merged
