with parts as (
    select
        changes.pair_id,
        changes.comparison,
        changes.basis,
        changes.from_tfr,
        changes.total,
        changes.reason,
        components.component,
        components.component_order,
        case
            when changes.total is null then null
            when components.component = 'marriage' then changes.marriage
            when components.component = 'contraception' then changes.contraception
            when components.component = 'abortion' then changes.abortion
            when components.component = 'infecundability' then changes.infecundability
            when components.component = 'sterility' then changes.sterility
            when components.component = 'fecundity' then changes.unexplained
            when components.component = 'interaction' then changes.interaction
            else changes.total
        end as change,
        case components.component
            when 'marriage' then changes.marriage_se
            when 'contraception' then changes.contraception_se
            when 'abortion' then changes.abortion_se
            when 'infecundability' then changes.infecundability_se
            when 'total' then changes.total_se
        end as change_se
    from {{ ref('int_changes') }} as changes
    cross join {{ ref('components') }} as components
    where case components.component
        {% for name in ['marriage', 'contraception', 'abortion', 'infecundability', 'sterility'] -%}
            when '{{ name }}' then changes.{{ name }} is not null
        {% endfor -%}
        else components.component != 'not_split'
    end
)

select
    pair_id,
    comparison,
    basis,
    component,
    component_order,
    reason,
    100 * change as change_percent,
    case when change is not null then 100 * change_se end as change_percent_se,
    -- A total of zero can be left as rounding dust.
    case when abs(total) > 1e-12 then 100 * change / abs(total) end as share_percent,
    change * from_tfr as change_births
from parts
