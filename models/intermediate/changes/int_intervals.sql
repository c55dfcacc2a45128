select
    pairs.pair_id,
    series.*,
    pairs.method,
    before.survey_year as from_year,
    after.survey_year as to_year,
    before.survey_id as from_survey_id,
    after.survey_id as to_survey_id,
    pairs.is_consecutive,
    bases.basis,
    nullif(concat_ws(' ', pairs.caveat, bases.reason), '') as caveat,
    pairs.is_partial,
    pairs.has_method_break,
    pairs.indices_known,
    pairs.from_population_id,
    pairs.to_population_id,
    bases.total is not null as is_known
from {{ ref('int_pairs') }} as pairs
inner join {{ ref('int_populations') }} as before on pairs.from_population_id = before.population_id
inner join {{ ref('int_populations') }} as after on pairs.to_population_id = after.population_id
inner join {{ ref('int_series') }} as series on after.series_id = series.series_id
inner join {{ ref('int_changes') }} as bases on pairs.pair_id = bases.pair_id
where pairs.comparison = 'time'
