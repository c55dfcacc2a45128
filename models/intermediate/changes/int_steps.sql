with surveys as (select * from {{ ref('int_merged_surveys') }}),

ratios as (
    select * from {{ ref('int_step_ratios') }}
    inner join {{ ref('determinants') }} using (index_name)
)

select
    after.series_id,
    after.country_iso3,
    after.dimension,
    after.subgroup,
    from_population_id,
    to_population_id,
    before.survey_year as from_year,
    after.survey_year as to_year,
    before.survey_id as from_survey_id,
    after.survey_id as to_survey_id,
    parts.from_tfr,
    parts.to_tfr,
    if(parts.is_split, component, 'not_split') as component,
    parts.births as change_births,
    ratios.index_name,
    ratios.evidence,
    coalesce(ratios.is_interpolated, false) as is_interpolated,
    ratios.is_from_inexact,
    ratios.is_to_inexact
from {{ ref('int_parts') }} as parts
inner join surveys as before on parts.from_population_id = before.population_id
inner join surveys as after on parts.to_population_id = after.population_id
left join ratios using (from_population_id, to_population_id, component)
where parts.comparison = 'step'
