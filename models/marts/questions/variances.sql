select * from {{ ref('int_variances') }}
