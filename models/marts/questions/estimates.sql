with loaded as (
    select
        source,
        method,
        series_id,
        country_iso3,
        country,
        dimension,
        subgroup,
        from_year,
        to_year,
        component,
        component_order,
        change_births
    from {{ ref('decomposition') }}
    where
        basis = 'observed' and change_births is not null and not has_method_break
        and source not in (select names.source from {{ ref('default_names') }} as names)
),

-- The default answer is one of them, so that their range always holds it.
merged as (
    select
        names.source,
        names.method,
        series_id,
        series.country_iso3,
        series.country,
        series.dimension,
        series.subgroup,
        parts.from_year,
        parts.to_year,
        components.component,
        components.component_order,
        parts.births as change_births
    from {{ ref('period_parts') }} as parts
    inner join {{ ref('int_series') }} as series using (series_id)
    inner join {{ ref('components') }} as components
        on replace(parts.component, 'unexplained', 'fecundity') = components.component
    cross join {{ ref('default_names') }} as names
    where parts.component != 'not_split'
)

select
    *,
    false as is_default
from loaded
union all
select
    *,
    true as is_default
from merged
