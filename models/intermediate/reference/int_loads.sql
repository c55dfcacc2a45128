select
    * exclude (citation),
    coalesce(citation, 'Loaded from ' || origin) as citation,
    case
        when format in ('DHS recode', 'IPUMS-DHS', 'MICS') then 1
        when format in ('DHS API', 'DHS API rows', 'STATcompiler') then 2
        when format = 'bundled' then 3
        else 4
    end as publisher_order
from {{ source('store', 'loads') }}
