-- A table of many countries shows each index on the route, and by the estimator, that most have.

with k as (
    {{ constants(['lowest_good_fit', 'highest_good_fit']) }}
),

compared as (
    {{ compared_populations() }}
),

nations as (
    select
        population_id,
        tfr
    from {{ ref('int_merged_surveys') }}
    where dimension = 'total'
),

available as (
    select
        population_id,
        index_name,
        route,
        value,
        evidence,
        case when route = 'estimate' then coalesce(estimator, '') else '' end as estimator_code
    from {{ ref('int_routes') }}
    semi join nations using (population_id)
    union all
    select
        population_id,
        index_name,
        route,
        value,
        'linked' as evidence,
        case when route = 'estimate' then coalesce(shown_estimator, '') else '' end
            as estimator_code
    from {{ ref('int_links') }}
    semi join nations using (population_id)
    where linked_from is not null
),

commonest as (
    select
        index_name,
        route,
        estimator_code
    from available
    inner join {{ ref('routes') }} as routes using (index_name, route)
    semi join compared using (population_id)
    group by index_name, route, estimator_code
    qualify row_number() over (
        partition by index_name
        order by count(*) desc, min(routes.route_order) asc, estimator_code asc
    ) = 1
),

shown as (
    select * from available
    semi join commonest using (index_name, route, estimator_code)
),

pivoted as (
    select
        population_id,
        tfr,
        {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
            {% for column in ['value', 'route', 'evidence'] -%}
                max({{ column }}) filter (where index_name = '{{ name }}')
                    as {{ name }}{{ '_' ~ column if column != 'value' }},
            {% endfor -%}
        {% endfor -%}
        ca is null as is_abortion_assumed
    from nations
    left join shown using (population_id)
    group by population_id, tfr
)

select
    pivoted.* exclude (tfr) replace (coalesce(pivoted.ca, 1) as ca),
    methods.method,
    methods.total_fecundity * cm * cc * coalesce(pivoted.ca, 1) * ci as tfr_predicted,
    {{ is_poor_fit('tfr_predicted', 'pivoted.tfr') }} as is_poor_fit,
    {{ fit_warning('tfr_predicted', 'pivoted.tfr') }} as fit_warning
from pivoted
inner join {{ ref('int_methods') }} as methods on methods.is_auto
cross join k
