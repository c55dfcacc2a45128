with inputs as (select * from {{ ref('int_inputs') }}),

durations as (select * from {{ ref('int_durations') }}),

-- Under auto, each index comes from the survey's own best inputs, and a ratio puts it on the route
-- of its series. A duration that a scenario sets is used if it can be put on that route.
calculations as (
    select
        calculations.* replace (
            coalesce(
                calculations.chosen_duration_measure,
                list_filter(
                    calculations.set_durations,
                    lambda name: map_contains(links.ci_ratios, name)
                )[1],
                links.duration_measure,
                calculations.duration_measure
            ) as duration_measure,
            coalesce(
                calculations.chosen_adolescent_rule,
                links.adolescent_rule,
                calculations.adolescent_rule
            ) as adolescent_rule
        ),
        links.cm_link,
        links.cc_link,
        links.ca_link,
        links.ci_link,
        links.ci_ratios
    from {{ ref('int_calculations') }} as calculations
    left join {{ ref('int_survey_links') }} as links using (population_id)
    where calculations.purpose != 'rival'
)

select
    calculations.* exclude (ci_ratios, set_durations),
    own.* exclude (input_set_id),
    effectiveness.* exclude (calculation_id),
    held.tfr_observed as held_tfr,
    held.cpr_percent / 100 as held_u,
    held_duration.i as held_i,
    duration.i as own_i,
    duration.duration_months,
    {{ abortions_per_woman('own', 'calculations.general_abortion_years') }} as abortions_per_woman,
    -- An abortion rate that cannot be put on the series' route leaves Ca assumed.
    if(
        calculations.ca_link is not null and calculations.ca_link.ratio is null,
        null,
        {{ abortion_recipe('own') }}
    ) as abortion_recipe,
    {% for name in ['cm', 'cc', 'ca'] -%}
        if(calculations.{{ name }}_link is null, 1, calculations.{{ name }}_link.ratio)
            as {{ name }}_ratio,
    {% endfor -%}
    coalesce(
        calculations.ci_ratios[calculations.duration_measure],
        if(calculations.ci_link is null, 1, calculations.ci_link.ratio)
    ) as ci_ratio
from calculations
inner join inputs as own on calculations.input_set_id = own.input_set_id
inner join inputs as held on calculations.held_input_set_id = held.input_set_id
left join {{ ref('int_effectiveness') }} as effectiveness
    on calculations.calculation_id = effectiveness.calculation_id
left join durations as duration
    on
        calculations.input_set_id = duration.input_set_id
        and calculations.duration_measure = duration.duration_measure
left join durations as held_duration
    on
        calculations.held_input_set_id = held_duration.input_set_id
        and calculations.duration_measure = held_duration.duration_measure
