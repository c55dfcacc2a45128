select
    survey_id,
    figures.country_iso3,
    countries.country,
    countries.world_region,
    surveys.survey_year,
    figures.dimension,
    figures.subgroup,
    figures.measure,
    figures.age,
    figures.contraceptive,
    figures.value,
    figures.evidence,
    figures.source,
    loads.citation,
    figures.note,
    figures.other_low,
    figures.other_high,
    figures.is_disputed
from {{ ref('int_merged_observations') }} as figures
inner join {{ ref('int_surveys') }} as surveys using (survey_id, country_iso3)
inner join {{ source('store', 'countries') }} as countries using (country_iso3)
inner join {{ ref('int_loads') }} as loads using (load_id)
