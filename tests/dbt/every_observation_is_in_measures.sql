-- The store has no foreign keys. An observation whose population, survey, country, measure or
-- load were missing would drop out of `measures`.
select count(*) as stored
from {{ source('store', 'observations') }}
having
    count(*) + (select count(*) from {{ ref('int_combined_observations') }})
    != (
        select count(*) from {{ ref('measures') }}
        inner join {{ ref('int_sources') }} as sources using (source)
        where not sources.is_merged
    )
