select
    observations.survey_id,
    observations.dimension,
    observations.subgroup,
    observations.merge_group,
    observations.offer,
    observations.own_subgroup,
    observations.is_borrowed,
    observations.country_iso3,
    input_groups.need,
    coalesce(input_groups.is_schedule, false) as is_schedule,
    min(observations.source) as source,
    min(observations.preference_order) as preference_order,
    max(observations.publisher_order) as publisher_order,
    max({{ evidence_order('observations.evidence') }}) as evidence_order,
    max(observations.estimator) as estimator,
    count(*) as figures,
    count(observations.age) as ages,
    round(sum(observations.value), 6) as total,
    max(observations.value) filter (where observations.contraceptive = 'any_modern')
        as modern_percent
from {{ ref('int_offered_observations') }} as observations
left join {{ ref('input_groups') }} as input_groups
    on observations.merge_group = input_groups.input_group
where observations.may_be_merged
group by all
