{# One row per combination of `columns`. The data dictionary lists them as the table's key. #}
{% test grain(model, columns) %}
    select {{ columns | join(', ') }}
    from {{ model }}
    group by all
    having count(*) > 1
{% endtest %}

{# In each `group`, the parts of `value` add up to its row where `part` is 'total'. #}
{% test adds_up(model, group, value, part='component') %}
    select {{ group | join(', ') }}
    from {{ model }}
    group by all
    having
        abs(sum(if({{ part }} = 'total', -{{ value }}, {{ value }})))
        > 1e-9 * (1 + sum(abs({{ value }})))
{% endtest %}

{# No row makes `expression` false. A null passes, since a missing input is no fault. #}
{% test holds(model, expression) %}
    select * from {{ model }} where not ({{ expression }})
{% endtest %}

{# Like `relationships`, for a key of several columns. #}
{% test references(model, columns, to) %}
    select {{ columns | join(', ') }} from {{ model }} anti join {{ to }} using ({{ columns | join(', ') }})
{% endtest %}
