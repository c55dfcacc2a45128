-- Ratio splicing. A series shows each index on one route, so that a change of input never looks
-- like a change of behaviour.

with routes as (select * from {{ ref('int_routes') }}),

ratios as (
    select
        series_id,
        index_name,
        shown.route as shown_route,
        own.route,
        own.survey_year,
        avg(shown.value / own.value order by population_id) as ratio
    from routes as shown
    inner join routes as own using (series_id, index_name, population_id)
    where shown.route != own.route
    group by series_id, index_name, shown.route, own.route, own.survey_year
),

-- The routes that each route of a series can reach: itself, and those that share a survey with it.
reaches as (
    select distinct
        series_id,
        index_name,
        route as shown_route,
        route
    from routes
    union distinct
    select
        series_id,
        index_name,
        shown_route,
        route
    from ratios
),

shown as (
    select
        series_id,
        index_name,
        reaches.shown_route
    from routes
    inner join reaches using (series_id, index_name, route)
    group by series_id, index_name, reaches.shown_route
    qualify row_number() over (
        partition by series_id, index_name
        order by
            count(distinct routes.population_id) desc,
            min(routes.route_order) filter (where route = reaches.shown_route) asc
    ) = 1
),

chosen as (
    select
        routes.*,
        shown.shown_route,
        reaches.route is not null as is_on_route,
        arg_min(routes.value, routes.route_order) filter (where not routes.is_rival) over survey
            as own_value,
        arg_min(routes.formula, routes.route_order) filter (where not routes.is_rival) over survey
            as own_formula,
        max(routes.lender) over survey as estimate_lender,
        max(routes.estimates_hash) over survey as estimate_hash
    from routes
    inner join shown using (series_id, index_name)
    left join reaches using (series_id, index_name, shown_route, route)
    window survey as (partition by routes.population_id, index_name)
    qualify row_number() over (
        partition by routes.population_id, index_name
        order by route = shown_route desc, is_on_route desc, routes.route_order asc
    ) = 1
),

-- The ratio runs in a straight line between the surveys that have both, and is held beyond them.
linked as (
    select
        chosen.*,
        chosen.value * coalesce(
            {{ straight_line('before', 'after', 'chosen.survey_year', 'survey_year', 'ratio') }},
            before.ratio, after.ratio, 1
        ) as linked_value
    from chosen
    asof left join ratios as before
        on
            chosen.series_id = before.series_id and chosen.index_name = before.index_name
            and chosen.shown_route = before.shown_route and chosen.route = before.route
            and chosen.survey_year >= before.survey_year
    asof left join ratios as after
        on
            chosen.series_id = after.series_id and chosen.index_name = after.index_name
            and chosen.shown_route = after.shown_route and chosen.route = after.route
            and chosen.survey_year <= after.survey_year
)

select
    population_id,
    series_id,
    survey_year,
    index_name,
    is_on_route,
    -- An index that cannot be linked is left out, unless its survey would then have none.
    is_on_route
    or (
        index_name != 'ca'
        and not bool_or(is_on_route and index_name != 'ca') over (partition by population_id)
    ) as is_shown,
    if(is_on_route, shown_route, route) as route,
    if(is_on_route and linked.route != shown_route, linked.route, null) as linked_from,
    linked_value as value,
    evidence,
    estimate_lender as lender,
    estimate_hash as estimates_hash,
    duration_measure,
    own_value,
    own_formula
from linked
