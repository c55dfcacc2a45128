{# `name` or, if a row of `table` has it, the first free one of `name_bundled`, `name_bundled_2`... #}
{% macro first_free_name(name, column, table) -%}
    select arg_min(candidate, n)
    from (
        select
            n,
            '{{ name }}' || case n when 0 then '' when 1 then '_bundled' else '_bundled_' || n end
                as candidate
        from range(20) as numbers (n)
    ) as candidates
    where candidate not in (select lower(taken.{{ column }}) from {{ table }} as taken)
{%- endmacro %}

{# The source or method that a saved scenario or plan starts from. #}
{% macro stored_name(column) -%}
    if({{ column }} = '', (
        {%- if column == 'method' %}
            select ours.method from {{ ref('int_methods') }} as ours where ours.is_auto
        {%- else %}
            select ours.source from {{ ref('int_sources') }} as ours where ours.is_merged
        {%- endif %}
    ), {{ column }})
{%- endmacro %}
