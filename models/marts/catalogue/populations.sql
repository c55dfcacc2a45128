select * exclude (is_disjoint, may_overlap, is_merged) from {{ ref('int_populations') }}
order by population_id
