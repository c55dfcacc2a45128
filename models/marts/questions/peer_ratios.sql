with compared as (
    {{ compared_populations() }}
),

peer_pairs as (
    select
        population_id as from_population_id,
        cast(list_extract(cast(getvariable('compared') as integer[]), 1) as integer)
            as to_population_id
    from compared
    where from_population_id != to_population_id
)

{{ shared_routes('peer_pairs') }}
