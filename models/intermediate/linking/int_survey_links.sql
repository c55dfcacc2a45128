with links as (select * from {{ ref('int_links') }}),

-- From Ci by any duration that the survey has, or by the series' own, to the Ci that is shown.
ci_ratios as (
    select
        links.population_id,
        map_from_entries(list(
            row(routes.duration_measure, coalesce(links.value / own.value, 1))
            order by routes.route_order
        )) as ci_ratios
    from links
    inner join {{ ref('routes') }} as routes using (index_name)
    left join {{ ref('int_routes') }} as own
        on
            links.population_id = own.population_id
            and links.index_name = own.index_name and routes.route = own.route
    where
        links.index_name = 'ci' and links.is_shown
        and (own.value is not null or routes.route = links.route)
    group by links.population_id
),

surveys as (
    select
        population_id,
        max(duration_measure) as duration_measure,
        if(bool_or(own_formula = 'adjusted'), 'from_20_24', null) as adolescent_rule,
    {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
        any_value(struct_pack(
            ratio := if(is_shown, value / own_value, null),
            route, linked_from, evidence, lender, estimates_hash, is_out_of_range
            )) filter (where index_name = '{{ name }}') as {{ name }}_link{{ ',' if not loop.last }}
    {% endfor %}
    from links
    group by population_id
)

select * from surveys
left join ci_ratios using (population_id)
