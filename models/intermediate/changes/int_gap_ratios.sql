-- Each index takes the best route that both sides have without a link.
with shared as (
    select
        pairs.from_population_id,
        pairs.to_population_id,
        before.index_name,
        arg_min(after.value / before.value, before.route_order) as ratio,
        arg_min(before.route, before.route_order) as route
    from {{ ref('int_gap_pairs') }} as pairs
    inner join {{ ref('int_routes') }} as before on pairs.from_population_id = before.population_id
    inner join {{ ref('int_routes') }} as after
        on
            pairs.to_population_id = after.population_id
            and before.index_name = after.index_name and before.route = after.route
    -- One figure, lent to both sides, explains nothing.
    where
        coalesce(before.estimates_hash != after.estimates_hash, true)
        and (before.route != 'estimate' or before.estimator is not distinct from after.estimator)
    group by pairs.from_population_id, pairs.to_population_id, before.index_name
)

select * from {{ ref('int_gap_pairs') }}
left join shared using (from_population_id, to_population_id)
