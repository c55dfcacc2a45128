with cited as (
    select distinct
        population_id,
        filled_from,
        load_id
    from {{ ref('int_observations') }}
)

select distinct
    cited.population_id,
    populations.source,
    cited.filled_from,
    loads.citation
from cited
inner join {{ ref('int_populations') }} as populations using (population_id)
inner join {{ ref('int_loads') }} as loads using (load_id)
