select
    own.country_iso3,
    own.country,
    own.world_region,
    own.survey_id,
    other.country_iso3 as other_iso3,
    other.country as other_country,
    other.survey_id as other_survey_id,
    parts.component,
    parts.births as gap_births
from {{ ref('int_parts') }} as parts
inner join {{ ref('int_indicators') }} as own on parts.to_population_id = own.population_id
inner join {{ ref('int_indicators') }} as other on parts.from_population_id = other.population_id
where parts.comparison = 'countries'
order by own.country, other_country, parts.component
