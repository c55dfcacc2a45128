-- Every result that the papers print, from their inputs as printed and from each perturbation.

with calculations as (select * from {{ ref('int_paper_calculations') }}),

python_figures as (select * from {{ ref('int_python_figures') }}),

of_calculations as (
    select
        calculation_id,
        {% set figures = {
            'cm': 'cm',
            'cc': 'cc',
            'ca': 'ca',
            'ci': 'ci',
            'tfr_predicted': 'tfr_predicted',
            'index_product': 'tfr_predicted / total_fecundity',
            'tfr_predicted_minus_observed': 'tfr_predicted - tfr_observed',
            'natural_marital_fertility': 'natural_marital_fertility',
            'infecundability_months': 'infecundability_months',
            'effectiveness_from_mix': 'effectiveness_from_mix',
            'tmfr_from_schedule': 'tmfr_from_schedule',
        } -%}
        unnest({{ figures | list }}) as figure,
        null as detail,
        unnest([{{ figures.values() | join(', ') }}]) as value
    from calculations
    union all
    select
        calculation_id,
        unnest(['births_inhibited', 'inhibited_share_percent']) as figure,
        determinant as detail,
        unnest([births_inhibited, share_percent]) as value
    from {{ ref('int_effects') }}
    where calculation_id in (select calculations.calculation_id from calculations)
    union all
    select
        calculation_id,
        'births_inhibited' as figure,
        'total' as detail,
        total_fecundity - tfr_predicted as value
    from calculations
    union all
    select
        calculation_id,
        figure,
        detail,
        value
    from python_figures
),

of_surveys as (
    select
        calculations.series_id,
        calculations.survey_id,
        calculations.method,
        of_calculations.* exclude (calculation_id),
        calculations.purpose = 'rounding' as is_perturbed
    from of_calculations
    inner join calculations using (calculation_id)
),

of_pairs as (
    select
        after.series_id,
        after.survey_id,
        before.survey_id as from_survey_id,
        after.method,
        unnest(['change_percent', 'change_share_percent', 'change_births']) as figure,
        parts.component as detail,
        unnest([parts.change_percent, parts.share_percent, parts.change_births]) as value,
        parts.comparison = 'rounding' as is_perturbed
    from {{ ref('int_components') }} as parts
    inner join {{ ref('int_pairs') }} as pairs using (pair_id)
    inner join calculations as before on pairs.from_calculation_id = before.calculation_id
    inner join calculations as after on pairs.to_calculation_id = after.calculation_id
    where parts.basis = 'predicted' and parts.comparison != 'gap'
),

means as (
    select
        series_id,
        method,
        unnest(['cm', 'cc', 'ca', 'ci']) as figure,
        unnest([cm, cc, ca, ci]) as mean,
        unnest([cm_surveys, cc_surveys, ca_surveys, ci_surveys]) as surveys
    from {{ ref('int_subgroup_means') }}
),

of_series as (
    select
        series_id,
        method,
        'mean_over_surveys' as figure,
        figure as detail,
        means.mean + (perturbed.value - printed.value) / means.surveys as value,
        perturbed.is_perturbed
    from means
    inner join of_surveys as perturbed using (series_id, method, figure)
    inner join of_surveys as printed using (series_id, method, figure, survey_id)
    where not printed.is_perturbed
),

of_samples as (
    select
        samples.series_id,
        samples.survey_id,
        python_figures.* exclude (calculation_id, sample_id),
        samples.purpose = 'rounding' as is_perturbed
    from python_figures
    inner join {{ ref('int_regression_points') }} as samples using (sample_id)
),

of_counts as (
    select
        populations.series_id,
        populations.survey_id,
        'terminations_after_8_weeks' as figure,
        sum(measures.value) as value,
        false as is_perturbed
    from {{ ref('int_observations') }} as measures
    inner join {{ ref('int_populations') }} as populations using (population_id)
    where measures.measure = 'terminations_count' and try_cast(measures.age as integer) > 2
    group by populations.series_id, populations.survey_id
)

select * from of_pairs
union all by name
select * from of_surveys
union all by name
select * from of_series
union all by name
select * from of_samples
union all by name
select * from of_counts
