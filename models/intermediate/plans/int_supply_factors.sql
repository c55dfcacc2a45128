with standard as (select * from {{ ref('standard_supply_factors') }}),

units as (
    select distinct
        contraceptive,
        unit
    from standard
),

offered as (
    select
        *,
        null as source,
        0 as load_id
    from standard
    union all by name
    select
        figures.contraceptive,
        nullif(figures.country_iso3, '') as country_iso3,
        figures.measure,
        figures.value,
        coalesce(units.unit, 'unit') as unit,
        coalesce(figures.note, loads.citation, loads.origin) as citation,
        figures.source,
        figures.load_id
    from {{ source('store', 'plan_figures') }} as figures
    inner join {{ source('store', 'loads') }} as loads using (load_id)
    left join units using (contraceptive)
    where figures.measure in ('units_per_cyp', 'cyp_per_unit')
)

-- The latest load wins, and within it a country's own factor.
select
    countries.country_iso3,
    offered.contraceptive,
    offered.measure,
    cast(offered.value as double) as value,
    offered.unit,
    offered.product,
    offered.source,
    offered.citation
from (select distinct country_iso3 from {{ ref('int_population_figures') }}) as countries
inner join
    offered
    on countries.country_iso3 = coalesce(offered.country_iso3, countries.country_iso3)
qualify
    row_number() over (
        partition by countries.country_iso3, offered.contraceptive
        order by offered.load_id desc, offered.country_iso3 asc nulls last, offered.measure asc
    ) = 1
