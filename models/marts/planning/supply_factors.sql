select * from {{ ref('int_supply_factors') }}
order by all
