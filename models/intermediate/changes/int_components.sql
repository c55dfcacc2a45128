{% set indices = ['marriage', 'contraception', 'abortion', 'infecundability', 'sterility'] -%}
{% set with_errors = ['marriage', 'contraception', 'abortion', 'infecundability', 'total'] -%}

with parts as (
    {% for name in indices + ['unexplained', 'interaction', 'total'] -%}
        select
            pair_id,
            comparison,
            basis,
            from_tfr,
            total,
            reason,
            '{{ 'fecundity' if name == 'unexplained' else name }}' as component,
            case when total is not null then {{ name }} end as change,  -- noqa: ST02
            {{ name ~ '_se' if name in with_errors else 'null' }} as change_se
        from {{ ref('int_changes') }}
        -- An index that is not known has no row.
        {{ 'where ' ~ name ~ ' is not null' if name in indices }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    parts.pair_id,
    parts.comparison,
    parts.basis,
    component,
    components.component_order,
    parts.reason,
    100 * parts.change as change_percent,
    case when parts.change is not null then 100 * parts.change_se end as change_percent_se,
    -- A total of zero can be left as rounding dust.
    case when abs(parts.total) > 1e-12 then 100 * parts.change / abs(parts.total) end
        as share_percent,
    parts.change * parts.from_tfr as change_births
from parts
inner join {{ ref('components') }} as components using (component)
