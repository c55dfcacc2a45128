select * from {{ ref('int_population_figures') }}
order by all
