{# Marts and seeds go to `main`, and the steps before them to `intermediate`, whatever the target. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {%- set folders = node.original_file_path.replace('\\', '/').split('/') -%}
    {%- if custom_schema_name -%}
        {{ custom_schema_name }}
    {%- elif folders[1] in ('staging', 'intermediate') -%}
        intermediate
    {%- else -%}
        main
    {%- endif -%}
{%- endmacro %}
