{#
    dbt builds a table under another name and swaps it in, in a dozen statements. A build here
    works on a private copy of the file, so one statement will do, and one more for the comments.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set relation = this.incorporate(type='table') %}

    {% if model.language == 'python' %}
        {% call statement('main', language='python', auto_begin=false) %}
{{ compiled_code }}

def materialize(result, connection):
    # A large model gives its table in parts, one after another, so that little is in memory.
    statement = 'create or replace table {{ relation }} as'
    for part in result if hasattr(result, "__next__") else [result]:
        # pandas categories arrive as enums, which BI tools and PostgreSQL do not share.
        columns = ", ".join(
            f'cast("{name}" as varchar) as "{name}"' if data_type.id == "enum" else f'"{name}"'
            for name, data_type in zip(part.columns, part.types)
        )
        connection.register("python_model", part)
        connection.execute(f"{statement} select {columns} from python_model").fetchall()
        connection.unregister("python_model")
        statement = 'insert into {{ relation }}'
        {% endcall %}
    {% else %}
        {% call statement('main') %}
            create or replace table {{ relation }} as {{ compiled_code }}
        {% endcall %}
    {% endif %}

    {% call statement('comments') %}
        comment on table {{ relation }} is {{ text_literal(model.description) }};
        {% for name, column in model.columns.items() %}
            comment on column {{ relation }}."{{ name }}" is {{ text_literal(column.description) }};
        {% endfor %}
    {% endcall %}
    {% if post_hooks %}{{ run_hooks(post_hooks) }}{% endif %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro text_literal(text) -%}
    '{{ text.split() | join(" ") | replace("'", "''") }}'
{%- endmacro %}

{# `intermediate`, where dbt would write `main_intermediate`. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}
