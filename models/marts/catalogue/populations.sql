select * from {{ ref('int_populations') }}
order by population_id
