{% set figures = [
    'tfr', 'wanted_tfr', 'cpr_percent', 'modern_percent', 'unmet_need_percent', 'demand_percent',
    'cm', 'cc', 'ca', 'ci', 'tfr_predicted',
] -%}

with members as (
    select
        * exclude (world_region),
        unnest([world_region, 'All countries']) as region
    from {{ ref('country_years') }}
    -- The DHS Program lists Ondo State beside Nigeria, as if it were a country.
    where country_iso3 != 'XOS'
)

select
    region as world_region,
    year,
    cast(count(*) as integer) as countries,
{% for name in figures -%}
    median({{ name }}) as {{ name }}{{ ',' if not loop.last }}
{% endfor %}
from members
where region is not null
group by region, year
order by region, year
