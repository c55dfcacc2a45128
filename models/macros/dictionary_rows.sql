{# The columns of the described tables of one schema, with their comments and keys. #}
{% macro dictionary_rows(schema) %}
    with keys (table_name, key_columns) as (
        values ('', cast([] as varchar[]))
        {%- if execute %}
            {%- for test in graph.nodes.values() if test.package_name == 'fertility_warehouse' and test.test_metadata and test.test_metadata.name == 'grain' and test.attached_node and graph.nodes[test.attached_node].schema == schema %}
                , ('{{ graph.nodes[test.attached_node].alias }}', {{ test.test_metadata.kwargs.columns }})
            {%- endfor %}
        {%- endif %}
    ),

    described as (
        select
            tables.table_name,
            tables.comment as table_description,
            columns.column_name,
            columns.column_index as position,
            columns.data_type,
            columns.comment as description
        from (
            select database_name, schema_name, table_name, table_oid, comment from duckdb_tables()
            union all
            select database_name, schema_name, view_name, view_oid, comment from duckdb_views()
        ) as tables
        inner join duckdb_columns() as columns on tables.table_oid = columns.table_oid
        where
            tables.database_name = current_database()
            and tables.schema_name = '{{ schema }}'
            and tables.table_name != '{{ this.identifier }}'
        {#- This table is not in the catalog until it is made, so its own rows come from its YAML. #}
        {%- for name, column in model.columns.items() if this.schema == schema %}
            union all
            select
                '{{ this.identifier }}', {{ one_line(model.description) }}, '{{ name }}',
                {{ loop.index }}, '{{ column.data_type | upper }}', {{ one_line(column.description) }}
        {%- endfor %}
    )

    select
        table_name,
        table_description,
        column_name,
        position,
        data_type,
        list_contains(keys.key_columns, column_name) as is_key,
        description
    from described
    inner join keys using (table_name)
    order by table_name, position
{% endmacro %}
