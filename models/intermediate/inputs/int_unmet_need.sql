with populations as (select * from {{ ref('int_populations') }}),

quoted as (
    select
        populations.source,
        populations.is_merged,
        populations.survey_id,
        populations.dimension,
        populations.subgroup,
        observations.value
    from {{ ref('int_observations') }} as observations
    inner join populations using (population_id)
    where observations.measure = 'unmet_need_percent' and observations.age is null
)

select
    populations.population_id,
    quoted.value as unmet_need_percent,
    quoted.source as unmet_need_source
from populations
inner join quoted using (survey_id, dimension, subgroup)
where quoted.is_merged = populations.is_merged
qualify row_number() over (
    partition by populations.population_id
    order by quoted.source = populations.source desc, quoted.source desc
) = 1
