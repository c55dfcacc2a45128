with compared as (select * from {{ ref('int_compared_surveys') }}),

surveys as (
    select * from {{ ref('int_merged_surveys') }}
    where tfr is not null and is_reported
)

select
    'countries' as comparison,
    other.population_id as from_population_id,
    own.population_id as to_population_id
from compared as own
inner join compared as other on own.population_id != other.population_id
union all
select
    'subgroup' as comparison,
    nation.population_id as from_population_id,
    part.population_id as to_population_id
from surveys as nation
inner join surveys as part using (survey_id)
where nation.dimension = 'total' and part.dimension != 'total'
