select
    population_id as input_set_id,
    measure,
    age,
    contraceptive,
    value
from {{ ref('int_observations') }}
union all
select * from {{ ref('int_varied_values') }}
