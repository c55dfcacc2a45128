with k as (
    {{ constants(['lowest_good_fit', 'highest_good_fit']) }}
)

select
    labels.*,
    indices.method,
    indices.cm,
    indices.cc,
    indices.ca,
    indices.ci,
    indices.cp,
    indices.tfr_observed,
    indices.tfr_predicted,
    indices.ca_residual,
    errors.cm_se,
    errors.cc_se,
    errors.ca_se,
    errors.ci_se,
    errors.tfr_observed_se,
    errors.tfr_predicted_se,
    indices.total_fecundity,
    indices.natural_marital_fertility,
    indices.marital_fertility,
    indices.tmfr,
    indices.cpr_percent,
    indices.effectiveness,
    indices.total_abortion_rate,
    indices.duration_months,
    indices.infecundability_months,
    indices.childless_45_49_percent,
    indices.cm_derivation,
    indices.cc_derivation,
    indices.ca_derivation,
    indices.ci_derivation,
    indices.is_abortion_assumed,
    indices.is_interpolated,
    errors.has_small_sample,
    populations.is_parent,
    indices.warning,
    {{ is_poor_fit('indices.tfr_predicted', 'indices.tfr_observed') }} as is_poor_fit,
    {{ fit_warning('indices.tfr_predicted', 'indices.tfr_observed') }} as fit_warning,
{% for name in ['cm', 'cc', 'ca', 'ci'] -%}
    indices.{{ name }}_route,
    indices.{{ name }}_evidence{{ ',' if not loop.last }}
{% endfor %}
from {{ ref('int_indices') }} as indices
inner join {{ ref('int_standard_errors') }} as errors using (calculation_id, population_id)
inner join {{ ref('int_labels') }} as labels using (population_id)
inner join {{ ref('int_populations') }} as populations using (population_id)
cross join k
where indices.is_reported
order by indices.calculation_id
