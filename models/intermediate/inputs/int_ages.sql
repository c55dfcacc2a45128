select
    input_set_id,
    age,
    max(value) filter (where measure = 'asfr_per_1000') / 1000 as fertility,
    max(value) filter (where measure = 'married_percent') / 100 as married,
    max(value) filter (where measure = 'cpr_percent') as cpr_percent,
    max(value) filter (where measure = 'abortion_rate_per_1000') / 1000 as abortion,
    max(value) filter (where measure = 'exposed_percent') / 100 as exposed,
    max(value) filter (where measure = 'protected_percent') / 100 as protected
from {{ ref('int_values') }}
where age is not null
group by input_set_id, age
