{# The columns of the analysts' tables, with their comments and keys: one table's, or all others'. #}
{% macro dictionary_rows(comparison) %}
    with keys (table_name, key_columns) as (
        values ('', cast([] as varchar[]))
        {%- if execute %}
            {%- for node in graph.nodes.values() if node.test_metadata and node.test_metadata.name == 'grain' and node.attached_node %}
                , ('{{ node.attached_node.split(".")[-1] }}', {{ node.test_metadata.kwargs.columns }})
            {%- endfor %}
        {%- endif %}
    )

    select
        tables.table_name,
        tables.comment as table_description,
        columns.column_name,
        columns.column_index as position,
        columns.data_type,
        list_contains(keys.key_columns, columns.column_name) as is_key,
        columns.comment as description
    from duckdb_tables() as tables
    inner join duckdb_columns() as columns on tables.table_oid = columns.table_oid
    inner join keys on tables.table_name = keys.table_name
    where
        tables.database_name = current_database()
        and tables.schema_name = 'main'
        and tables.table_name {{ comparison }} 'data_dictionary'
    order by tables.table_name, columns.column_index
{% endmacro %}
