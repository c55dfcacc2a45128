select
    method,
    contraceptive,
    effectiveness
from {{ source('store', 'effectiveness') }}
order by method, contraceptive
