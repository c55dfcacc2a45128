{# One row, with a column for each of these rows of the table `constants`. #}
{% macro constants(names) -%}
    select
    {%- for name in names %}
        max(value) filter (where constant = '{{ name }}') as {{ name }}{{ ',' if not loop.last }}
    {%- endfor %}
    from {{ ref('constants') }}
{%- endmacro %}

{# Ca = TFR / (TFR + b TA), where one abortion averts b births. #}
{% macro abortion_index(tfr, b, ta) -%}
    {{ tfr }} / nullif({{ tfr }} + {{ b }} * {{ ta }}, 0)
{%- endmacro %}

{# Ci = 20 / (18.5 + i). It needs those two constants in `k`. #}
{% macro infecundability_index(i) -%}
    k.birth_interval_months / (k.fecund_interval_months + {{ i }})
{%- endmacro %}
