with k as (
    {{ constants(['lowest_good_fit', 'highest_good_fit']) }}
),

figures as (
    select
        population_id,
        max(value) filter (where measure = 'wanted_tfr') as wanted_tfr,
        max(value) filter (where measure = 'unmet_need_percent' and age is null)
            as unmet_need_percent,
        max(value) filter (where measure = 'asfr_per_1000') as adolescent_birth_rate_per_1000
    from {{ ref('int_observations') }}
    where
        measure in ('wanted_tfr', 'unmet_need_percent')
        or (measure = 'asfr_per_1000' and age = '15-19')
    group by population_id
),

indices as (
    select * from {{ ref('int_indices') }}
    where is_auto and purpose = 'survey' and is_reported
)

select
    merged.population_id,
    merged.series_id,
    merged.is_in_series,
    merged.is_full_survey,
    merged.survey_id,
    merged.dimension,
    merged.subgroup,
    countries.country_iso3,
    countries.country,
    countries.world_region,
    merged.survey_label,
    merged.survey_year,
    make_date(merged.survey_year, 7, 1) as survey_date,
    surveys.survey_type,
    merged.is_latest,
    merged.tfr,
    figures.wanted_tfr,
    inputs.cpr_percent,
    inputs.modern_percent,
    figures.unmet_need_percent,
    inputs.cpr_percent + figures.unmet_need_percent as demand_percent,
    indices.cm,
    indices.cc,
    indices.ca,
    indices.ci,
    indices.tfr_predicted,
    {{ is_poor_fit('indices.tfr_predicted', 'merged.tfr') }} as is_poor_fit,
    {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
        if(indices.{{ name }} is null, null, indices.{{ name }}_route) as {{ name }}_route,
        if(indices.{{ name }} is null, null, indices.{{ name }}_evidence) as {{ name }}_evidence,
        errors.{{ name }}_se,
    {% endfor -%}
    errors.tfr_observed_se as tfr_se,
    figures.adolescent_birth_rate_per_1000,
    100 * inputs.modern_percent / nullif(inputs.cpr_percent + figures.unmet_need_percent, 0)
        as demand_satisfied_percent
from {{ ref('int_merged_surveys') }} as merged
inner join {{ ref('int_surveys') }} as surveys using (survey_id, country_iso3)
inner join {{ source('store', 'countries') }} as countries using (country_iso3)
inner join {{ ref('int_inputs') }} as inputs on merged.population_id = inputs.input_set_id
left join figures using (population_id)
left join indices using (population_id)
inner join {{ ref('int_methods') }} as methods on methods.is_auto
inner join {{ ref('int_standard_errors') }} as errors
    on merged.population_id = errors.population_id and methods.method = errors.method
cross join k
