select
    after.series_id,
    after.country_iso3,
    after.country,
    after.world_region,
    after.dimension,
    after.subgroup,
    before.survey_year as from_year,
    after.survey_year as to_year,
    before.survey_id as from_survey_id,
    after.survey_id as to_survey_id,
    if(parts.component = 'fecundity', 'unexplained', parts.component) as component,
    parts.change_births,
    parts.is_interpolated
from {{ ref('int_parts') }} as parts
inner join {{ ref('int_indicators') }} as before on parts.from_population_id = before.population_id
inner join {{ ref('int_indicators') }} as after on parts.to_population_id = after.population_id
where parts.comparison = 'step' and parts.component != 'total'
