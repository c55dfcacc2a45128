-- Ratio splicing. A series shows each index from one kind of input, so that a change of input never
-- looks like a change of behaviour.

with routes as (select * from {{ ref('int_routes') }}),

ratios as (
    select
        series_id,
        index_name,
        shown.kind as shown_kind,
        own.kind,
        own.survey_year,
        avg(shown.value / own.value order by population_id) as ratio
    from routes as shown
    inner join routes as own using (series_id, index_name, population_id)
    where shown.kind != own.kind
    group by series_id, index_name, shown.kind, own.kind, own.survey_year
),

-- The kinds that each kind in a series can reach: itself, and those that share a survey with it.
reaches as (
    select distinct
        series_id,
        index_name,
        kind as shown_kind,
        kind
    from routes
    union distinct
    select
        series_id,
        index_name,
        shown_kind,
        kind
    from ratios
),

shown as (
    select
        series_id,
        index_name,
        reaches.shown_kind,
        min(routes.route) filter (where kind = reaches.shown_kind) as shown_route,
        min(routes.estimator) filter (where kind = reaches.shown_kind) as shown_estimator
    from routes
    inner join reaches using (series_id, index_name, kind)
    group by series_id, index_name, reaches.shown_kind
    qualify row_number() over (
        partition by series_id, index_name
        order by
            count(distinct routes.population_id) desc,
            min(routes.route_order) filter (where kind = reaches.shown_kind) asc,
            reaches.shown_kind asc
    ) = 1
),

chosen as (
    select
        routes.*,
        shown.shown_kind,
        shown.shown_route,
        shown.shown_estimator,
        reaches.kind is not null as is_reached,
        arg_min(routes.value, routes.route_order) filter (where not routes.is_rival) over survey
            as own_value,
        arg_min(routes.formula, routes.route_order) filter (where not routes.is_rival) over survey
            as own_formula,
        max(routes.lender) over survey as estimate_lender,
        max(routes.estimator) filter (where routes.evidence = 'estimate') over survey
            as estimate_estimator,
        max(routes.estimates_hash) over survey as estimate_hash
    from routes
    inner join shown using (series_id, index_name)
    left join reaches using (series_id, index_name, shown_kind, kind)
    window survey as (partition by routes.population_id, index_name)
    qualify row_number() over (
        partition by routes.population_id, index_name
        order by kind = shown_kind desc, is_reached desc, routes.route_order asc
    ) = 1
),

-- The ratio runs in a straight line between the surveys that have both, and is held beyond them.
linked as (
    select
        chosen.*,
        chosen.value * coalesce(
            {{ straight_line('before', 'after', 'chosen.survey_year', 'survey_year', 'ratio') }},
            before.ratio, after.ratio, 1
        ) as linked_value,
        chosen.is_reached and chosen.kind != chosen.shown_kind as is_linked,
        is_linked and linked_value > chosen.highest_value + 1e-12 as is_out_of_range
    from chosen
    asof left join ratios as before
        on
            chosen.series_id = before.series_id and chosen.index_name = before.index_name
            and chosen.shown_kind = before.shown_kind and chosen.kind = before.kind
            and chosen.survey_year >= before.survey_year
    asof left join ratios as after
        on
            chosen.series_id = after.series_id and chosen.index_name = after.index_name
            and chosen.shown_kind = after.shown_kind and chosen.kind = after.kind
            and chosen.survey_year <= after.survey_year
)

select
    population_id,
    series_id,
    survey_year,
    index_name,
    is_out_of_range,
    is_reached and not is_out_of_range as is_on_route,
    -- An index that cannot be linked is left out, unless its survey would then have none.
    is_on_route
    or (
        index_name != 'ca' and not is_out_of_range
        and not bool_or(is_on_route and index_name != 'ca') over (partition by population_id)
    ) as is_shown,
    if(is_on_route, shown_route, route) as route,
    if(is_on_route and is_linked, linked.route, null) as linked_from,
    linked_value as value,
    evidence,
    estimate_lender as lender,
    estimate_estimator as estimator,
    shown_estimator,
    estimate_hash as estimates_hash,
    duration_measure,
    own_value,
    own_formula
from linked
