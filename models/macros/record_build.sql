{#
    Record this project's nodes that ran, in `store.build_steps`. A write then knows which tables
    are its own. One that ran dbt moves the code to its cache, to repeat the steps without dbt.
    Another project's nodes are left out.
#}
{% macro record_build(results) %}
    {% set nodes = results | selectattr('status', 'in', ['success', 'pass', 'warn'])
        | map(attribute='node') | selectattr('package_name', 'eq', 'fertility_warehouse')
        | selectattr('resource_type', 'in', ['model', 'seed', 'test']) | list %}
    {% if nodes %}
        create temp table steps_run (
            name text, kind text, schema_name text, table_name text, code text,
            is_repeatable boolean, checksum text
        );
        insert into steps_run values
        {% for node in nodes -%}
            {%- set code = (node.compiled_code or '') | replace('"' ~ node.database ~ '".', '')
                | replace('\\"' ~ node.database ~ '\\".', '') -%}
            (
                '{{ node.name }}',
                '{{ fertility_warehouse.step_kind(node) }}',
                {{ "null, null" if node.resource_type == "test" else "'%s', '%s'" % (node.schema, node.alias) }},
                '{{ code | replace("'", "''") }}',
                {{ fertility_warehouse.is_repeatable(node) }},
                '{{ node.checksum.checksum }}'
            ){{ ',' if not loop.last }}
        {% endfor %};

        create temp table steps_described as
        with relations as (
            select database_name, schema_name, table_name, sql, comment from duckdb_tables()
            union all
            select database_name, schema_name, view_name, sql, comment from duckdb_views()
        ),
        comments as (
            select database_name, schema_name, table_name, string_agg(
                printf(
                    $$comment on column "%s"."%s"."%s" is '%s'$$,
                    schema_name, table_name, column_name, replace(comment, $$'$$, $$''$$)
                ),
                ';' order by column_index
            ) as column_comments
            from duckdb_columns() where comment is not null group by all
        )
        select
            steps_run.*,
            relations.sql as definition,
            relations.comment as table_comment,
            comments.column_comments,
            earlier.project,
            (select max(version_num) from store.alembic_version) as revision,
            (select max(load_id) from store.loads) as last_load_id
        from steps_run
        left join (from relations where database_name = current_database()) as relations
            using (schema_name, table_name)
        left join comments using (database_name, schema_name, table_name)
        left join store.build_steps as earlier
            on (steps_run.name, steps_run.kind, steps_run.checksum)
            = (earlier.name, earlier.kind, earlier.checksum);

        delete from store.build_steps
        where (name, kind = 'test') in (select name, kind = 'test' from steps_run);
        insert into store.build_steps by name from steps_described;
        drop table steps_run;
        drop table steps_described;
    {% endif %}
{% endmacro %}

{% macro step_kind(node) -%}
    {%- if node.config.materialized == 'portable_view' -%}
        view
    {%- else -%}
        {{ node.language if node.resource_type == 'model' else node.resource_type }}
    {%- endif -%}
{%- endmacro %}

{# Whether filling a table from the node's code, or counting a test's rows, is all that dbt does. #}
{% macro is_repeatable(node) -%}
    {%- set config = node.config -%}
    {%- if node.resource_type == 'test' -%}
        {{ config.severity | lower == 'error' and config.error_if == '!= 0'
            and config.fail_calc == 'count(*)' and not config.store_failures }}
    {%- else -%}
        {{ config.materialized in ('replaced_table', 'portable_view', 'table', 'seed')
            and not (config.pre_hook or config.post_hook or config.get('indexes'))
            and not (config.get('sql_header') or 'dbt.config.' in (node.raw_code or '')) }}
    {%- endif -%}
{%- endmacro %}
