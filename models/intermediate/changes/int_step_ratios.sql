with surveys as (
    select * from {{ ref('int_merged_surveys') }}
    where can_end_a_step
),

steps as (
    select
        series_id,
        lag(population_id) over series as from_population_id,
        population_id as to_population_id,
        lag(survey_year) over series as from_year,
        survey_year as to_year
    from surveys
    window series as (partition by series_id order by survey_year)
    qualify from_year is not null
),

on_route as (
    select * from {{ ref('int_links') }}
    semi join surveys using (population_id)
    where is_on_route
),

-- A step takes each index from the first of these sequences that can serve it. So a figure that
-- cannot serve a step, such as a lone estimate, does not keep the others from doing so.
sequences as (
    select
        *,
        1 as sequence_order,
        'shown' as sequence
    from on_route
    union all by name
    select
        *,
        2 as sequence_order,
        if(evidence = 'estimate', concat_ws(' ', lender, estimator), 'own') as sequence
    from on_route
    union all by name
    select
        *,
        2 + route_order as sequence_order,
        concat_ws(' ', kind, evidence = 'estimate') as sequence
    from {{ ref('int_routes') }}
    semi join surveys using (population_id)
    where not is_rival
),

neighbours as (
    select
        series_id,
        index_name,
        sequence_order,
        sequence,
        struct_pack(survey_year, value, evidence, linked_from, lender, estimator, estimates_hash)
            as after,
        lag(after) over (
            partition by series_id, index_name, sequence_order, sequence order by survey_year
        ) as before
    from sequences
)

-- A survey in the middle that lacks an index takes it from its neighbours, in a line in ln C.
select
    steps.from_population_id,
    steps.to_population_id,
    known.index_name,
    known.after.survey_year - known.before.survey_year as years,
    pow(known.after.value / known.before.value, (steps.to_year - steps.from_year) / years) as ratio,
    years > steps.to_year - steps.from_year as is_interpolated,
    case
        when coalesce(known.before.linked_from, known.after.linked_from) is not null then 'linked'
        when 'estimate' in (known.before.evidence, known.after.evidence) then 'estimate'
        else 'measured'
    end as evidence,
    known.before.survey_year != steps.from_year or known.before.linked_from is not null
    or known.before.evidence = 'estimate' as is_from_inexact,
    known.after.survey_year != steps.to_year or known.after.linked_from is not null
    or known.after.evidence = 'estimate' as is_to_inexact
from steps
left join neighbours as known
    on
        steps.series_id = known.series_id
        and steps.from_year >= known.before.survey_year and steps.to_year <= known.after.survey_year
        and {{ explains_a_change('known.before', 'known.after') }}
qualify row_number() over (
    partition by steps.to_population_id, known.index_name
    order by known.sequence_order, years, known.sequence
) = 1
