-- Steps know different indices, so a sum over countries pools only the steps that know the same.

with k as (
    {{ constants(['least_known_share', 'fewest_countries']) }}
),

decades as (
    select
        *,
        unnest(range(from_year // 10 * 10, to_year, 10)) as decade
    from {{ ref('int_steps') }}
    where dimension = 'total' and component != 'not_split'
),

pieces as (
    select
        unnest(countries.areas) as area,
        decades.decade,
        country_iso3,
        decades.to_year,
        decades.component,
        least(decades.to_year, decades.decade + 10) - greatest(decades.from_year, decades.decade)
            as years,
        decades.change_births * years / (decades.to_year - decades.from_year) as births
    from decades
    inner join {{ ref('int_countries') }} as countries using (country_iso3)
),

-- Every step has an unexplained part, so that has all the years.
reported as (
    select
        area,
        decade,
        component,
        true as is_reported
    from pieces
    cross join k
    group by area, decade, component, k.least_known_share
    qualify
        sum(years) + 1e-9 >= k.least_known_share * max(sum(years)) over (partition by area, decade)
),

sizes as (
    select
        area,
        decade,
        count(*) as components
    from reported
    group by area, decade
),

counted as (
    select * from pieces
    left join reported using (area, decade, component)
    inner join sizes using (area, decade)
    qualify count(is_reported) over (partition by area, decade, country_iso3, to_year) = components
),

pooled as (
    select
        * exclude (component, years),
        if(is_reported, component, 'unexplained') as component,
        if(is_reported, years, 0) as years
    from counted
    union all by name
    select
        * exclude (component, years),
        'total' as component,
        if(counted.component = 'unexplained', years, 0) as years
    from counted
),

countries as (
    select
        area,
        cast(decade as integer) as decade,
        component,
        country_iso3,
        sum(births order by births) as y,
        sum(years) as x
    from pooled
    group by all
),

ratios as (
    select
        *,
        sum(y) over area_part / sum(x) over area_part as r,
        count(*) over area_part as n
    from countries
    window area_part as (partition by area, decade, component)
)

select
    area,
    decade,
    component,
    country_iso3,
    10 * y / x as country_births_per_decade,
    cast(x as integer) as country_years,
    10 * r as births_per_decade,
    10 * sqrt(n / (n - 1) * sum(pow(y - r * x, 2)) over area_part) / sum(x) over area_part
        as standard_error,
    cast(n as integer) as countries
from ratios
cross join k
where n >= k.fewest_countries
window area_part as (partition by area, decade, component)
