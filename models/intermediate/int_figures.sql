-- Every kind of result that the papers print, from their inputs as printed and from each nudge.

with runs as (select * from {{ ref('int_paper_runs') }}),

python_figures as (select * from {{ ref('int_python_figures') }}),

of_runs as (
    select
        run_id,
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
    from runs
    union all
    select
        run_id,
        unnest(['births_inhibited', 'inhibited_share_percent']) as figure,
        determinant as detail,
        unnest([births_inhibited, share_percent]) as value
    from {{ ref('int_effects') }}
    where run_id in (select runs.run_id from runs)
    union all
    select
        run_id,
        'births_inhibited' as figure,
        'total' as detail,
        total_fecundity - tfr_predicted as value
    from runs
    union all
    select
        run_id,
        figure,
        detail,
        value
    from python_figures
),

of_surveys as (
    select
        runs.series_id,
        runs.survey_id,
        runs.method,
        of_runs.* exclude (run_id),
        runs.kind = 'rounding' as is_nudged
    from of_runs
    inner join runs using (run_id)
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
        parts.kind = 'rounding' as is_nudged
    from {{ ref('int_components') }} as parts
    inner join {{ ref('int_pairs') }} as pairs using (pair_id)
    inner join runs as before on pairs.from_run_id = before.run_id
    inner join runs as after on pairs.to_run_id = after.run_id
    where parts.basis = 'predicted' and parts.kind != 'gap'
),

means as (
    select
        series_id,
        method,
        unnest(['cm', 'cc', 'ca', 'ci']) as figure,
        unnest([cm, cc, ca, ci]) as mean,
        unnest([cm_surveys, cc_surveys, ca_surveys, ci_surveys]) as surveys
    from {{ ref('subgroup_means') }}
),

of_series as (
    select
        series_id,
        method,
        'mean_over_surveys' as figure,
        figure as detail,
        means.mean + (moved.value - printed.value) / means.surveys as value,
        moved.is_nudged
    from means
    inner join of_surveys as moved using (series_id, method, figure)
    inner join of_surveys as printed using (series_id, method, figure, survey_id)
    where not printed.is_nudged
),

of_samples as (
    select
        samples.series_id,
        samples.survey_id,
        python_figures.* exclude (run_id, sample_id),
        samples.kind = 'rounding' as is_nudged
    from python_figures
    inner join {{ ref('int_samples') }} as samples using (sample_id)
),

of_counts as (
    select
        populations.series_id,
        populations.survey_id,
        'terminations_after_8_weeks' as figure,
        sum(measures.value) as value,
        false as is_nudged
    from {{ ref('measures') }} as measures
    inner join {{ ref('populations') }} as populations using (population_id)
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
