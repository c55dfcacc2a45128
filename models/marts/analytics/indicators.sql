select * exclude (is_of_married_women) from {{ ref('indicator_list') }}
