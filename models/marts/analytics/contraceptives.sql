select * from {{ ref('contraceptive_list') }}
order by contraceptive
