with recipes as (
    select
        recipe,
        unnest(string_split(input_groups, ' ')) as input_group
    from {{ ref('recipes') }}
),

observations as (
    select
        *,
        evidence = 'estimate' as is_estimate
    from {{ ref('int_observations') }}
    where evidence != 'measured' or estimator is not null or derivation is not null
)

select
    observations.population_id,
    recipes.recipe,
    case
        when bool_or(is_estimate) then 'estimate'
        when bool_or(evidence = 'derived') then 'derived'
        else 'measured'
    end as evidence,
    string_agg(distinct estimator, ', ' order by estimator) as estimator,
    string_agg(distinct filled_from, ', ' order by filled_from)
    filter (where is_estimate) as lender,
    if(
        bool_or(is_estimate),
        hash(list(value order by measure, age, contraceptive) filter (where is_estimate)),
        null
    ) as estimates_hash,
    string_agg(distinct derivation, '; ' order by derivation) as note
from observations
inner join recipes using (input_group)
group by observations.population_id, recipes.recipe
