with steps as (
    select
        *,
        'total' as dimension,
        'Total' as subgroup
    from {{ ref('changes') }}
    union all by name
    select * from {{ ref('subgroup_changes') }}
),

surveys as (select * from {{ ref('int_indicators') }})

select steps.to_survey_id
from steps
inner join surveys as before using (dimension, subgroup)
inner join surveys as after using (dimension, subgroup)
where before.survey_id = steps.from_survey_id and after.survey_id = steps.to_survey_id
group by steps.to_survey_id, dimension, subgroup, before.tfr, after.tfr
having abs(sum(steps.change_births) - (after.tfr - before.tfr)) > 1e-6
