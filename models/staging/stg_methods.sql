select
    * exclude (sort_order),
    sort_order as method_order,
    sort_order = 100 as is_users,
    sort_order = 1 as is_default
from {{ source('store', 'methods') }}
