select
    measure,
    unit
from {{ source('store', 'measure_types') }}
