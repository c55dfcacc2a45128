with wanted as (
    select
        population_id,
        max(value) filter (where measure = 'wanted_tfr') as wanted_tfr,
        max(standard_error) filter (where measure = 'tfr') as tfr_se
    from {{ ref('int_observations') }}
    where measure in ('wanted_tfr', 'tfr')
    group by population_id
)

select
    populations.*,
    surveys.survey_type,
    surveys.survey_class,
    surveys.is_estimate,
    countries.is_country,
    nullif(inputs.tfr_observed, 0) as tfr,
    wanted.tfr_se,
    wanted.wanted_tfr,
    inputs.cpr_percent,
    coalesce(merged.is_comparable, false) as is_comparable
from {{ ref('int_populations') }} as populations
inner join {{ ref('int_surveys') }} as surveys using (survey_id, country_iso3)
inner join {{ ref('int_countries') }} as countries using (country_iso3)
inner join {{ ref('int_inputs') }} as inputs on populations.population_id = inputs.input_set_id
left join wanted using (population_id)
left join {{ ref('int_merged_surveys') }} as merged using (population_id)
order by population_id
