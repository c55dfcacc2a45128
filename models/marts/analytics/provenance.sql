with quoted as (
    select
        survey_id,
        dimension,
        subgroup,
        measure,
        age,
        contraceptive,
        source,
        value
    from {{ ref('stg_observations') }}
),

merged as (
    select
        surveys.population_id,
        surveys.survey_id,
        surveys.country_iso3,
        surveys.country,
        surveys.world_region,
        surveys.survey_year,
        surveys.dimension,
        surveys.subgroup,
        observations.* exclude (population_id)
    from {{ ref('int_indicators') }} as surveys
    inner join {{ ref('int_observations') }} as observations using (population_id)
),

others as (
    select
        merged.population_id,
        merged.measure,
        merged.age,
        merged.contraceptive,
        min(quoted.value) as other_low,
        max(quoted.value) as other_high
    from merged
    inner join quoted using (survey_id, dimension, subgroup, measure)
    where
        merged.age is not distinct from quoted.age
        and merged.contraceptive is not distinct from quoted.contraceptive
        and merged.filled_from != quoted.source
    group by merged.population_id, merged.measure, merged.age, merged.contraceptive
)

select
    merged.survey_id,
    merged.country_iso3,
    merged.country,
    merged.world_region,
    merged.survey_year,
    merged.dimension,
    merged.subgroup,
    merged.measure,
    merged.age,
    merged.contraceptive,
    merged.value,
    merged.evidence,
    merged.filled_from as source,
    loads.citation,
    merged.note,
    others.other_low,
    others.other_high
from merged
inner join {{ ref('stg_loads') }} as loads using (load_id)
left join others
    on
        merged.population_id = others.population_id and merged.measure = others.measure
        and merged.age is not distinct from others.age
        and merged.contraceptive is not distinct from others.contraceptive
