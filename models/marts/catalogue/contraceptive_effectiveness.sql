select
    method,
    contraceptive,
    effectiveness
from {{ ref('stg_effectiveness') }}
order by method, contraceptive
