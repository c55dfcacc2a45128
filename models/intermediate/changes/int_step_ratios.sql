with surveys as (
    select * from {{ ref('int_merged_surveys') }}
    where can_end_a_step
),

sharing as (
    select
        series_id,
        survey_year
    from {{ ref('int_routes') }}
    semi join surveys using (population_id)
    qualify count(*) over (partition by series_id, index_name, route) > 1
),

-- From the first to the last survey that shares an index with another.
spans as (
    select
        series_id,
        min(survey_year) as first_year,
        max(survey_year) as last_year
    from sharing
    group by series_id
),

steps as (
    select
        series_id,
        lag(surveys.population_id) over series as from_population_id,
        surveys.population_id as to_population_id,
        lag(surveys.survey_year) over series as from_year,
        surveys.survey_year as to_year
    from surveys
    inner join spans using (series_id)
    where surveys.survey_year between spans.first_year and spans.last_year
    window series as (partition by series_id order by surveys.survey_year)
    qualify from_year is not null
),

known as (
    select
        series_id,
        index_name,
        struct_pack(survey_year, value, evidence, lender, estimates_hash) as after,
        lag(after) over (partition by series_id, index_name order by survey_year) as before
    from {{ ref('int_links') }}
    semi join surveys using (population_id)
    where is_on_route
)

-- A survey in the middle that lacks an index takes it from its neighbours, in a line in ln C.
select
    steps.from_population_id,
    steps.to_population_id,
    known.index_name,
    known.after.survey_year - known.before.survey_year as years,
    pow(known.after.value / known.before.value, (steps.to_year - steps.from_year) / years) as ratio,
    years > steps.to_year - steps.from_year as is_interpolated
from steps
left join known
    on
        steps.series_id = known.series_id
        and steps.from_year >= known.before.survey_year and steps.to_year <= known.after.survey_year
        and {{ explains_a_change('known.before', 'known.after') }}
