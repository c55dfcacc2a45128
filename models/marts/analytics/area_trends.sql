-- Chain-linked, so that it moves only when countries do, and not when one enters or leaves.

with k as (
    {{ constants(['least_area_share']) }}
),

weights as (
    select
        unnest(countries.areas) as area,
        countries.country_iso3,
        figures.indicator,
        case
            when figures.is_of_married_women then countries.married_women_thousands
            else countries.women_thousands
        end as weight
    from {{ ref('int_countries') }} as countries
    cross join {{ ref('indicator_list') }} as figures
    where countries.women_thousands is not null
),

shares as (
    select
        *,
        sum(weight) over (partition by area, indicator) as area_weight
    from weights
),

long as (
    select
        country_iso3,
        year,
        unnest({{ indicators() }}) as indicator,
        unnest([{{ indicators() | join(', ') }}]) as value
    from {{ ref('country_years') }}
),

figures as (
    select
        *,
        lag(value) over (partition by country_iso3, indicator order by year) as value_before
    from long
    where value is not null
),

years as (
    select
        shares.area,
        indicator,
        figures.year,
        count(*) as countries,
        sum(shares.weight) / shares.area_weight as share,
        sum(shares.weight * figures.value) / sum(shares.weight) as mean,
        sum(shares.weight * figures.value) filter (where figures.value_before is not null)
        / nullif(sum(shares.weight * figures.value_before), 0) as ratio
    from figures
    inner join shares using (country_iso3, indicator)
    cross join k
    group by shares.area, indicator, figures.year, shares.area_weight, k.least_area_share
    having countries >= 2 and share >= k.least_area_share
),

linked as (
    select
        *,
        coalesce(lag(year) over series = year - 1 and ratio > 0, false) as is_linked
    from years
    window series as (partition by area, indicator order by year)
),

chains as (
    select
        *,
        count(*) filter (where not is_linked) over series as chain,
        sum(ln(if(is_linked, ratio, 1))) over series as log_level
    from linked
    window series as (partition by area, indicator order by year)
)

-- The base year has the greatest share of women, and on a tie is the latest.
select
    area,
    year,
    indicator,
    first_value(mean) over base * exp(log_level - first_value(log_level) over base) as value,
    cast(countries as integer) as countries,
    100 * share as women_percent
from chains
window base as (partition by area, indicator order by share desc, year desc)
qualify chain = first_value(chain) over base
order by area, indicator, year
