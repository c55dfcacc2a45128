with k as (
    {{ constants([
        'adolescent_multiplier', 'births_averted_per_abortion', 'birth_interval_months',
        'fecund_interval_months', 'highest_adolescent_marital_fertility',
    ]) }}
),

routes as (select * from {{ ref('routes') }}),

calculations as (
    select
        calculations.population_id,
        calculations.purpose,
        calculations.sterility_adjustment,
        populations.series_id,
        populations.survey_year,
        inputs.*,
        effectiveness.* exclude (calculation_id),
        k.*,
        {{ abortions_per_woman('inputs', 'calculations.general_abortion_years') }} as abortions,
        {{ abortion_recipe('inputs') }} as abortion_recipe
    from {{ ref('int_calculations') }} as calculations
    inner join {{ ref('int_inputs') }} as inputs using (input_set_id)
    inner join {{ ref('int_effectiveness') }} as effectiveness using (calculation_id)
    inner join {{ ref('int_populations') }} as populations using (population_id)
    cross join k
    where calculations.is_auto and calculations.purpose in ('survey', 'rival')
),

-- Where many births are outside marriage, g(15-19) is impossible, and its series must be adjusted.
surveys as (
    select
        *,
        coalesce(
            max(marital_fertility_15_19) over (partition by series_id)
            > highest_adolescent_marital_fertility,
            false
        ) as needs_adjusting
    from calculations
    where purpose = 'survey'
),

own as (
    select
        population_id,
        unnest([
            {
                'route': 'marital_fertility', 'index_name': 'cm',
                'recipe': {{ marriage_recipe() }},
                'value': case
                    when given_tmfr is not null then tfr_observed / nullif(given_tmfr, 0)
                    when not needs_adjusting then {{ marriage_index('marital_fertility_15_19') }}
                end
            },
            {
                'route': 'adjusted', 'index_name': 'cm',
                'recipe': {{ marriage_recipe('false') }},
                'value': {{ marriage_index('adolescent_multiplier * marital_fertility_20_24') }}
            },
            {
                'route': 'method_mix', 'index_name': 'cc', 'recipe': effectiveness_recipe,
                'value': if(
                    effectiveness_recipe = 'modern_traditional',
                    null,
                    {{ contraception_index('effectiveness') }}
                )
            },
            {
                'route': 'modern_traditional', 'index_name': 'cc', 'recipe': 'modern_traditional',
                'value': {{ contraception_index('effectiveness_from_totals') }}
            },
            {
                'route': 'survey', 'index_name': 'ca', 'recipe': abortion_recipe,
                'value': {{ abortion_index(
                    'tfr_observed',
                    'births_averted_per_abortion * (1 + cpr_percent / 100)',
                    'abortions'
                ) }}
            }
        ], recursive := true)
    from surveys
    union all by name
    select
        surveys.population_id,
        routes.route,
        'ci' as index_name,
        durations.duration_measure as recipe,
        {{ infecundability_index('durations.i') }} as value
    from surveys
    inner join {{ ref('int_durations') }} as durations using (input_set_id)
    inner join routes on durations.duration_measure = routes.duration_measure
    cross join k
),

rival_figures as (
    select
        population_id,
        if(need = 'tmfr', 'cm', 'ca') as index_name,
        min(lender) as lender,
        min(estimator) as estimator,
        hash(list(value order by measure, age)) as estimates_hash
    from {{ ref('int_rival_values') }}
    group by population_id, need
),

candidates as (
    select
        own.population_id,
        own.index_name,
        own.route as formula,
        own.value,
        coalesce(inputs.evidence, 'measured') as evidence,
        inputs.lender,
        inputs.estimator,
        inputs.estimates_hash,
        false as is_rival
    from own
    left join {{ ref('int_recipe_inputs') }} as inputs using (population_id, recipe)
    union all by name
    select
        rival_figures.*,
        'estimate' as formula,
        if(
            rival_figures.index_name = 'cm',
            surveys.tfr_observed / nullif(rival.given_tmfr, 0),
            {{ abortion_index(
                'surveys.tfr_observed',
                'surveys.births_averted_per_abortion * (1 + surveys.cpr_percent / 100)',
                'rival.abortions'
            ) }}
        ) as value,
        'estimate' as evidence,
        true as is_rival
    from rival_figures
    inner join surveys using (population_id)
    inner join calculations as rival using (population_id)
    where rival.purpose = 'rival'
),

named as (
    select
        candidates.*,
        formulas.route_order as formula_order,
        if(candidates.evidence = 'estimate' and index_name != 'ci', 'estimate', candidates.formula)
            as route
    from candidates
    inner join routes as formulas using (index_name)
    where formulas.route = candidates.formula and candidates.value > 0
)

select
    surveys.series_id,
    surveys.survey_year,
    named.* exclude (formula_order),
    -- Estimates of two sources, or of two estimators, are as unlike as two routes.
    if(route = 'estimate', concat_ws(' ', route, named.lender, named.estimator), route) as kind,
    if(index_name = 'ci', surveys.birth_interval_months / surveys.fecund_interval_months, 1)
        as highest_value,
    routes.route_order,
    routes.duration_measure
from named
inner join routes using (index_name, route)
inner join surveys using (population_id)
qualify row_number() over (
    partition by named.population_id, named.index_name, named.route
    order by named.is_rival, named.formula_order
) = 1
