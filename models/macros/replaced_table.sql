{#
    dbt's `table` builds under another name and swaps the result in, in a dozen statements. This
    drops and creates in one transaction. It has the same hooks, contracts and indexes.
#}
{% materialization replaced_table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set relation = this.incorporate(type='table') %}
    {% set existing = load_cached_relation(this) %}

    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {# A Python model runs on a connection of its own, so it replaces its table itself. #}
    {% if existing and (model.language == 'sql' or existing.is_view) %}
        {% call statement('drop') %}drop {{ existing.type }} {{ existing }}{% endcall %}
        {% if model.language == 'python' %}{% do adapter.commit() %}{% endif %}
    {% endif %}
    {% call statement('main', language=model.language) -%}
        {%- if model.language == 'python' -%}
            {{ fertility_warehouse.python_table(relation, compiled_code) }}
        {%- else -%}
            {{ create_table_as(false, relation, compiled_code) }}
        {%- endif -%}
    {%- endcall %}
    {% do create_indexes(relation) %}
    {% call statement('comments') %}{{ fertility_warehouse.comments(relation, model) }}{% endcall %}
    {{ run_hooks(post_hooks, inside_transaction=true) }}
    {% do adapter.commit() %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro comments(relation, node) %}
    comment on {{ relation.type }} {{ relation }}
    is {{ fertility_warehouse.one_line(node.description) }};
    {% for name, column in node.columns.items() %}
        comment on column {{ relation }}."{{ name }}"
        is {{ fertility_warehouse.one_line(column.description) }};
    {% endfor %}
{% endmacro %}

{% macro python_table(relation, compiled_code) -%}
{{ compiled_code }}

def materialize(result, connection):
    # A large model gives its table in parts, one after another, so that little is in memory.
    statement = 'create or replace table {{ relation }} as'
    for part in result if hasattr(result, "__next__") else [result]:
        connection.register("python_model", part)
        given = connection.table("python_model")
        # pandas categories arrive as enums, which BI tools and PostgreSQL do not share.
        columns = ", ".join(
            f'cast("{name}" as varchar) as "{name}"' if data_type.id == "enum" else f'"{name}"'
            for name, data_type in zip(given.columns, given.types)
        )
        connection.execute(f"{statement} select {columns} from python_model").fetchall()
        connection.unregister("python_model")
        statement = 'insert into {{ relation }}'
{%- endmacro %}

{# Text as a SQL literal, on one line. #}
{% macro one_line(text) -%}
    '{{ text.split() | join(" ") | replace("'", "''") }}'
{%- endmacro %}
