with populations as (select * from {{ ref('int_populations') }}),

replicate_step as (
    select value as step from {{ ref('constants') }}
    where constant = 'replicate_step'
),

-- A merged figure keeps the replicates that it has in its own source.
figures as (
    select
        populations.population_id,
        coalesce(observations.filled_from, populations.source) as source,
        populations.survey_id,
        populations.dimension,
        coalesce(renamed.subgroup, populations.subgroup) as subgroup,
        observations.measure,
        observations.age,
        observations.contraceptive
    from {{ ref('int_observations') }} as observations
    inner join populations using (population_id)
    left join {{ ref('int_renamed_regions') }} as renamed
        on
            observations.filled_from = renamed.source
            and populations.survey_id = renamed.survey_id
            and populations.subgroup = renamed.merged_subgroup
    where
        (observations.filled_from is null or populations.is_merged)
        and populations.survey_id in (
            select kept.survey_id from {{ ref('stg_replicates') }} as kept
        )
),

replicates as (
    select
        figures.population_id,
        'replicate' as purpose,
        replicates.replicate as variant,
        replicates.measure,
        replicates.age,
        replicates.contraceptive,
        replicate_step.step * replicates.deviation as perturbation
    from {{ ref('stg_replicates') }} as replicates
    inner join figures using (source, survey_id, dimension, subgroup, measure)
    cross join replicate_step
    where
        replicates.age is not distinct from figures.age
        and replicates.contraceptive is not distinct from figures.contraceptive
),

-- Each input of the papers in turn, moved by half a unit of its last printed digit.
roundings as (
    select
        populations.population_id,
        'rounding' as purpose,
        row_number() over (
            partition by populations.population_id order by measure, age, contraceptive
        ) as variant,
        observations.measure,
        observations.age,
        observations.contraceptive,
        observations.rounding_error as perturbation
    from {{ ref('stg_observations') }} as observations
    inner join populations using (source, survey_id, dimension, subgroup)
    where source in (select printed.paper from {{ ref('printed_figures') }} as printed)
)

select * from replicates
union all
select * from roundings
