select * from {{ ref('int_plan_surveys') }}
