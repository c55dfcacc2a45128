select * from {{ ref('int_calculated_indices') }}
where purpose != 'scenario'
