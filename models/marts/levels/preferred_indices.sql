with ranking as (
    select * from {{ ref('int_ranking') }}
    where is_reported
    qualify is_merged = bool_or(is_merged) over (partition by country_iso3, dimension)
),

best as (
    select
        series_id,
        method
    from ranking
    qualify rank = min(rank) over (partition by country_iso3, dimension, subgroup)
),

chosen as (
    select
        populations.population_id,
        best.method
    from {{ ref('populations') }} as populations
    inner join best using (series_id)
)

-- Routes and evidence stay in `indices`: here their names would make released joins ambiguous.
select columns(lambda name: not regexp_matches(name, '_(route|evidence)$'))
from {{ ref('indices') }}
semi join chosen using (population_id, method)
order by country_iso3, dimension, population_id
