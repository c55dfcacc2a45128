select * exclude (is_uns) from {{ ref('int_population_figures') }}
order by all
