select
    source,
    country_iso3,
    country,
    'baseline' as scenario,
    '' as goals
from {{ ref('int_plan_starts') }}
union all by name
select
    plans.* replace (
        {{ stored_name('survey_source') }} as survey_source,
        {{ stored_name('method') }} as method
    ),
    countries.country
from {{ source('store', 'plans') }} as plans
inner join {{ source('store', 'countries') }} as countries using (country_iso3)
