with measures as (
    select * from {{ ref('int_observations') }}
    where population_id in (
        select nations.population_id from {{ ref('int_populations') }} as nations
        where nations.dimension = 'total'
    )
),

parts as (
    select
        population_id,
        contraceptive,
        measure,
        value
    from measures
    where contraceptive is not null and not starts_with(contraceptive, 'any_')
    qualify
        measure = max(measure) over (partition by population_id)
        and not (
            contraceptive = 'diaphragm_foam_or_jelly'
            and bool_or(contraceptive in ('diaphragm', 'foam_or_jelly') and value > 0)
                over (partition by population_id)
        )
),

-- Use that is not itemised counts as 'other', as it does in effectiveness.
rests as (
    select
        parts.population_id,
        'other' as contraceptive,
        round(
            any_value(if(parts.measure = 'method_share_percent', 100, totals.value))
            - sum(parts.value),
            6
        ) as value
    from parts
    left join measures as totals
        on
            parts.population_id = totals.population_id
            and totals.measure = 'cpr_percent' and totals.age is null
    group by parts.population_id
)

select
    population_id,
    contraceptive,
    sum(value) as value
from (
    select * from parts
    union all by name
    select * from rests
) as itemised
where value > 0
group by population_id, contraceptive
