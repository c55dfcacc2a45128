select
    labels.*,
    indices.method,
    indices.cm is not null as has_cm,
    indices.cc is not null as has_cc,
    indices.ca is not null and not indices.is_abortion_assumed as has_ca,
    indices.ci is not null as has_ci,
    indices.tfr_predicted is not null as is_complete,
    indices.missing,
    indices.warning
from {{ ref('int_indices') }} as indices
inner join {{ ref('int_labels') }} as labels using (population_id)
where indices.purpose = 'survey'
order by indices.calculation_id
