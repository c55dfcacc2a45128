with figures as (
    select
        populations.population_id,
        used.source,
        used.load_id,
        used.measure,
        used.age,
        used.contraceptive,
        used.value,
        used.standard_error,
        used.sample_size,
        used.evidence,
        used.estimator,
        used.derivation,
        used.note,
        false as is_for_calibration
    from {{ ref('int_merged_observations') }} as used
    inner join {{ ref('int_populations') }} as populations using (survey_id, dimension, subgroup)
    where populations.is_merged
    union all by name
    select
        * exclude (need, lender),
        lender as source,
        'estimate' as evidence,
        true as is_for_calibration
    from {{ ref('int_rival_values') }}
)

select
    figures.* exclude (load_id),
    loads.origin,
    loads.format,
    loads.citation
from figures
left join {{ source('store', 'loads') }} as loads using (load_id)
