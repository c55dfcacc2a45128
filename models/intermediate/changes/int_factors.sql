{% set names = {
    'cm': 'marriage', 'cc': 'contraception', 'ca': 'abortion', 'ci': 'infecundability'
} -%}

with ratios as (
    select
        *,
        'step' as comparison
    from {{ ref('int_step_ratios') }}
    union all by name
    select * from {{ ref('int_gap_ratios') }}
),

named as (
    select
        *,
        case index_name
            {% for index, name in names.items() -%}
                when '{{ index }}' then '{{ name }}'
            {% endfor -%}
        end as determinant
    from ratios
),

pairs as (
    select
        comparison,
        from_population_id,
        to_population_id,
        {% for name in names.values() -%}
            max(ratio) filter (where determinant = '{{ name }}') - 1 as {{ name }},
        {% endfor -%}
        coalesce(list(determinant order by index_name) filter (where is_interpolated), [])
            as interpolated,
        coalesce(list(determinant order by index_name) filter (where route = 'estimate'), [])
            as estimated
    from named
    group by comparison, from_population_id, to_population_id
)

select
    cast(row_number() over (order by from_population_id, to_population_id) as integer) as pair_id,
    pairs.*,
    'observed' as basis,
    before.tfr as from_tfr,
    cast(null as double) as sterility,
    after.tfr / before.tfr - 1 as total,
    (1 + total)
    {% for name in names.values() -%}
        / (1 + coalesce({{ name }}, 0))
    {% endfor -%}
    - 1 as unexplained
from pairs
inner join {{ ref('int_merged_surveys') }} as before
    on pairs.from_population_id = before.population_id
inner join {{ ref('int_merged_surveys') }} as after on pairs.to_population_id = after.population_id
