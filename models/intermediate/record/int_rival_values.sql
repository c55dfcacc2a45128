with rivals as (
    select
        populations.population_id,
        groups.*
    from {{ ref('int_merged_groups') }} as groups
    inner join {{ ref('int_populations') }} as populations using (survey_id, dimension, subgroup)
    where groups.is_rival and populations.is_merged
)

select
    rivals.population_id,
    rivals.need,
    figures.source as lender,
    figures.estimator,
    figures.measure,
    figures.age,
    figures.value
from rivals
inner join {{ ref('int_offered_observations') }} as figures
    using (survey_id, dimension, subgroup, merge_group, offer, own_subgroup)
where figures.may_be_merged
