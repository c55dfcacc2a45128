with surveys as (
    select * from {{ ref('int_merged_surveys') }}
    where tfr is not null and has_index
),

gap_pairs as (
    select
        'countries' as comparison,
        other.population_id as from_population_id,
        own.population_id as to_population_id
    from surveys as own
    inner join surveys as other on own.population_id != other.population_id
    where own.is_latest_comparable and other.is_latest_comparable
    union all
    select
        'subgroup' as comparison,
        nation.population_id as from_population_id,
        part.population_id as to_population_id
    from surveys as nation
    inner join surveys as part using (survey_id)
    where nation.dimension = 'total' and part.dimension != 'total'
),

shared as (
    {{ shared_routes('gap_pairs') }}
)

select * from gap_pairs
left join shared using (from_population_id, to_population_id)
