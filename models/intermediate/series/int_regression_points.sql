with populations as (select * from {{ ref('int_populations') }}),

-- Single years and five-year groups are never mixed.
ages as (
    select * from {{ ref('int_ages') }}
    where
        fertility is not null
        and cpr_percent is not null
        and (
            not contains(age, '-')
            or age in (select weights.age from {{ ref('age_weights') }} as weights)
        )
    qualify contains(age, '-') = bool_or(contains(age, '-')) over (partition by input_set_id)
),

surveys as (
    select
        populations.*,
        inputs.cpr_percent,
        inputs.tfr_observed
    from populations
    inner join {{ ref('int_inputs') }} as inputs on populations.population_id = inputs.input_set_id
    where populations.is_in_series and inputs.cpr_percent + inputs.tfr_observed is not null
),

latest as (
    select * from surveys
    where dimension = 'total'
    qualify survey_year = max(survey_year) over (partition by series_id)
),

samples as (
    select
        'across_ages' as scope,
        input_sets.purpose,
        populations.source,
        populations.series_id,
        populations.survey_id,
        populations.survey_year,
        'asfr_per_1000' as y_measure,
        list(ages.cpr_percent order by ages.age) as x,
        list(1000 * ages.fertility order by ages.age) as y
    from ages
    inner join {{ ref('int_input_sets') }} as input_sets using (input_set_id)
    inner join populations using (population_id)
    where input_sets.purpose in ('survey', 'rounding')
    group by
        input_sets.input_set_id, input_sets.purpose, populations.source, populations.series_id,
        populations.survey_id, populations.survey_year
    union all by name
    select
        'across_surveys' as scope,
        'survey' as purpose,
        source,
        series_id,
        'tfr' as y_measure,
        list(cpr_percent order by survey_year) as x,
        list(tfr_observed order by survey_year) as y
    from surveys
    group by source, series_id
    union all by name
    select
        'across_countries' as scope,
        'survey' as purpose,
        source,
        'tfr' as y_measure,
        list(cpr_percent order by country_iso3) as x,
        list(tfr_observed order by country_iso3) as y
    from latest
    group by source
)

select
    cast(row_number() over (
        order by
            samples.scope, samples.purpose, samples.source, samples.series_id, samples.survey_id,
            samples.x, samples.y
    ) as integer) as sample_id,
    samples.purpose,
    samples.scope,
    samples.source,
    series.* exclude (source),
    samples.survey_id,
    samples.survey_year,
    'cpr_percent' as x_measure,
    samples.y_measure,
    samples.x,
    samples.y
from samples
left join {{ ref('int_series') }} as series on samples.series_id = series.series_id
