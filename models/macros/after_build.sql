{# `warehouse simulate` runs some of the compiled models again, on one series and without dbt. #}
{% macro keep_compiled_sql(results) %}
    {% set models = results | selectattr('status', 'eq', 'success') | map(attribute='node')
        | selectattr('resource_type', 'eq', 'model') | selectattr('language', 'eq', 'sql') | list %}
    {% if models %}
        create table if not exists intermediate.compiled_sql (model text, catalog text, sql text);
        delete from intermediate.compiled_sql where model in {{ models | map(attribute='name') | list }};
        insert into intermediate.compiled_sql values
        {% for node in models -%}
            ('{{ node.name }}', '{{ node.database }}', '{{ node.compiled_code | replace("'", "''") }}'){{ ',' if not loop.last }}
        {% endfor %};
    {% endif %}
{% endmacro %}
