{% set names = ['cm', 'cc', 'ca', 'ci'] -%}

with recipes as (select * from {{ ref('recipes') }}),

recipe_inputs as (select * from {{ ref('int_recipe_inputs') }})

select
    indices.*,
{% for name in names -%}
    case
        when raw_{{ name }} is null then null
        {% if name == 'ca' -%}
            when is_abortion_assumed then 'assumed'
        {% endif -%}
        when {{ name }}_link.linked_from is not null then 'linked'
        else coalesce({{ name }}_link.evidence, {{ name }}_inputs.evidence, 'measured')
    end as {{ name }}_evidence,
    case
        when raw_{{ name }} is null or {{ name }}_evidence = 'assumed' then null
        when {{ name }}_link is not null then {{ name }}_link.route
        {% if name != 'ci' -%}
            when {{ name }}_evidence = 'estimate' then 'estimate'
        {% endif -%}
        {% if name == 'cm' -%}
            when starts_with(cm_recipe, 'schedules') and adolescent_rule != 'none'
                then 'adjusted'
        {% endif -%}
        else {{ name }}_recipes.route
    end as {{ name }}_route,
    -- What a linked index rests on.
    if({{ name }}_evidence = 'linked', {{ name }}_link.evidence, {{ name }}_evidence)
        as {{ name }}_own_evidence,
    {{ name }}_recipes.is_indirect as is_{{ name }}_indirect,
    {{ name }}_recipes.wording as {{ name }}_wording,
    {{ name }}_inputs.estimator as {{ name }}_estimator,
    coalesce({{ name }}_link.lender, {{ name }}_inputs.lender) as {{ name }}_lender,
    coalesce({{ name }}_link.estimates_hash, {{ name }}_inputs.estimates_hash)
        as {{ name }}_estimates_hash,
    {{ name }}_inputs.note as {{ name }}_note{{ ',' if not loop.last }}
{% endfor %}
from {{ ref('int_unchecked_indices') }} as indices
{% for name in names -%}
    left join recipes as {{ name }}_recipes on indices.{{ name }}_recipe = {{ name }}_recipes.recipe
    left join recipe_inputs as {{ name }}_inputs
        on
            indices.population_id = {{ name }}_inputs.population_id
            and indices.{{ name }}_recipe = {{ name }}_inputs.recipe
{% endfor %}
