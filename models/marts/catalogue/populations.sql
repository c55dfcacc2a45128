select * exclude (is_disjoint, is_merged) from {{ ref('int_populations') }}
order by population_id
