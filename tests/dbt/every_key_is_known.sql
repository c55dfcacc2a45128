-- `publish` makes these foreign keys.
{% set of_surveys = [
    'associations', 'country_comparison', 'coverage', 'effects', 'gaps', 'indices',
    'marriage_scenarios', 'measures', 'populations', 'preferred_indices', 'scenarios', 'targets',
    'tfr_series',
] -%}
{% set of_countries = of_surveys + [
    'decomposition', 'exact_decomposition', 'preferred_stalls', 'preferred_trend_projections',
    'preferred_trends', 'robustness', 'stalls', 'subgroup_means', 'surveys', 'trend_projections',
    'trends',
] -%}

with countries_named as (
    {% for table in of_countries -%}
        select distinct country_iso3 from {{ ref(table) }}
        {{ 'union' if not loop.last }}
    {% endfor %}
),

surveys_named as (
    {% for table in of_surveys -%}
        select distinct survey_id from {{ ref(table) }}
        {{ 'union' if not loop.last }}
    {% endfor %}
)

select country_iso3 as unknown_key
from countries_named anti join {{ ref('countries') }} using (country_iso3)
where country_iso3 is not null
union all
select survey_id
from surveys_named anti join {{ ref('surveys') }} using (survey_id)
where survey_id is not null
