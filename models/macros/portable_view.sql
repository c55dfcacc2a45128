{# A view that does not name its file, so that it works in a renamed copy and under any alias. #}
{% materialization portable_view, adapter='duckdb' %}
    {% set relation = this.incorporate(type='view') %}
    {% set existing = load_cached_relation(this) %}

    {% if existing %}
        {% call statement('drop') %}drop {{ existing.type }} {{ existing }}{% endcall %}
    {% endif %}
    {% call statement('main') -%}
        create view {{ relation }} as {{ compiled_code | replace('"' ~ this.database ~ '".', '') }}
    {%- endcall %}
    {% call statement('comments') %}{{ fertility_warehouse.comments(relation, model) }}{% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
