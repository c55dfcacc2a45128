-- Each replicate moves the measures along one eigenvector of their covariance, so the squared
-- moves of an index add up to its variance.

with indices as (select * from {{ ref('int_indices') }}),

replicate_step as (
    select value as step from {{ ref('constants') }}
    where constant = 'replicate_step'
),

tfr_errors as (
    select
        population_id,
        max(standard_error) filter (where measure = 'tfr') as tfr_observed_se,
        bool_or(is_small_sample) as has_small_sample
    from {{ ref('int_observations') }}
    where is_small_sample or (measure = 'tfr' and standard_error is not null)
    group by population_id
),

index_errors as (
    select
        {% for name in ['cm', 'cc', 'ca', 'ci', 'tfr_predicted'] -%}
            nullif(sqrt(sum(pow(perturbed.{{ name }} - survey.{{ name }}, 2))), 0)
            / any_value(replicate_step.step) as {{ name }}_se,
        {% endfor -%}
        survey.calculation_id
    from indices as survey
    inner join indices as perturbed using (population_id, method)
    cross join replicate_step
    where survey.purpose = 'survey' and perturbed.purpose = 'replicate'
    group by survey.calculation_id
)

select
    indices.calculation_id,
    population_id,
    indices.method,
    index_errors.* exclude (calculation_id),
    tfr_errors.tfr_observed_se,
    coalesce(tfr_errors.has_small_sample, false) as has_small_sample
from indices
left join index_errors using (calculation_id)
left join tfr_errors using (population_id)
where indices.purpose = 'survey'
