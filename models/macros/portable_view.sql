{#
    A view that does not name its file, so that it works in a renamed copy and under any alias.
    Write `case` in one, and not `if()`: DuckDB 1.1.3 cannot read a view that has that function.
#}
{% materialization portable_view, adapter='duckdb' %}
    {% set relation = this.incorporate(type='view') %}
    {% set existing = load_cached_relation(this) %}

    {% if config.get('contract').enforced %}{{ get_assert_columns_equivalent(compiled_code) }}{% endif %}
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
