select
    populations.series_id,
    populations.survey_id,
    populations.survey_year,
    nullif(inputs.tfr_observed, 0) as tfr,
    measures.standard_error as tfr_se
from {{ ref('int_populations') }} as populations
inner join {{ ref('int_inputs') }} as inputs on populations.population_id = inputs.input_set_id
left join {{ ref('int_observations') }} as measures
    on populations.population_id = measures.population_id and measures.measure = 'tfr'
where populations.is_in_series
