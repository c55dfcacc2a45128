with nations as (
    select * from {{ ref('int_merged_surveys') }}
    where dimension = 'total' and can_end_a_step
),

parts as (
    select * from {{ ref('period_parts') }}
    where series_id in (select nations.series_id from nations)
)

select
    countries.country_iso3,
    countries.country,
    countries.world_region,
    parts.from_year,
    parts.to_year,
    before.survey_id as from_survey_id,
    after.survey_id as to_survey_id,
    before.tfr as from_tfr,
    after.tfr as to_tfr,
    after.tfr - before.tfr as tfr_change,
    max(parts.total_standard_error) as tfr_change_se,
    {% for name in ['marriage', 'contraception', 'abortion', 'infecundability', 'unexplained'] -%}
        max(parts.births) filter (where parts.component = '{{ name }}') as {{ name }}_births,
        max(parts.standard_error) filter (where parts.component = '{{ name }}') as {{ name }}_se,
    {% endfor -%}
    max(parts.births) filter (where parts.component = 'not_split') as not_split_births,
    bool_or(parts.is_error_typical) as is_error_typical
from parts
inner join nations as before
    on parts.series_id = before.series_id and parts.from_year = before.survey_year
inner join nations as after
    on parts.series_id = after.series_id and parts.to_year = after.survey_year
inner join {{ ref('int_countries') }} as countries on after.country_iso3 = countries.country_iso3
group by all
order by countries.country, parts.from_year, parts.to_year
