select
    labels.*,
    observations.measure,
    observations.age,
    observations.contraceptive,
    observations.value,
    units.unit,
    observations.standard_error,
    observations.sample_size,
    observations.is_small_sample,
    observations.derivation,
    observations.note,
    loads.origin,
    loads.sha256,
    loads.loaded_at,
    loads.citation,
    observations.filled_from,
    observations.evidence
from {{ ref('int_observations') }} as observations
inner join {{ ref('int_labels') }} as labels using (population_id)
inner join {{ ref('int_units') }} as units using (measure)
inner join {{ ref('int_loads') }} as loads using (load_id)
