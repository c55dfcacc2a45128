select * from {{ ref('int_subgroup_means') }}
order by series_id, method
