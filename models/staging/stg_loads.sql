select
    * exclude (citation),
    coalesce(citation, 'Loaded from ' || origin) as citation
from {{ source('store', 'loads') }}
