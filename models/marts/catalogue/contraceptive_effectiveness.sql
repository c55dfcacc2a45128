select
    method,
    contraceptive,
    effectiveness
from {{ ref('int_method_weights') }}
where effectiveness is not null
order by method, contraceptive
