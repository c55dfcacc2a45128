with k as (
    {{ constants(['fewest_countries', 'least_area_share']) }}
),

members as (
    select
        years.* exclude (world_region),
        unnest([countries.world_region, 'All countries']) as region
    from {{ ref('country_years') }} as years
    inner join {{ ref('int_countries') }} as countries using (country_iso3)
    where countries.is_country
),

-- A median of a few countries would jump as one of them enters or leaves.
needed as (
    select
        {% for name in indicators() -%}
            greatest(
                k.fewest_countries,
                k.least_area_share
                * count(distinct country_iso3) filter (where {{ name }} is not null)
            ) as {{ name }},
        {% endfor -%}
        region
    from members
    cross join k
    group by region, k.fewest_countries, k.least_area_share
)

select
    region as world_region,
    members.year,
    cast(count(*) as integer) as countries,
{% for name in indicators() -%}
    if(count(members.{{ name }}) >= max(needed.{{ name }}), median(members.{{ name }}), null)
        as {{ name }}{{ ',' if not loop.last }}
{% endfor %}
from members
inner join needed using (region)
group by region, members.year
order by region, members.year
