select
    scenario,
    measure,
    nullif(age, '') as age,
    nullif(contraceptive, '') as contraceptive,
    value,
    choice
from {{ source('store', 'scenario_settings') }}
