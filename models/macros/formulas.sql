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

{# Full surveys come first, then those of malaria and AIDS, then modelled estimates. #}
{% macro survey_class(survey_type) -%}
    case when {{ survey_type }} = 'estimate' then 3 when {{ survey_type }} in ('MIS', 'AIS') then 2 else 1 end
{%- endmacro %}

{# ' at 30-34, 35-39' for the age groups to 44 that a schedule lacks, unless it lacks them all. #}
{% macro lacking_ages(known) -%}
    if({{ known }} is null, '', ' at ' || concat_ws(', '
        {%- for age in range(15, 45, 5) -%}
            , if({{ known }} & {{ 2 ** loop.index0 }} = 0, '{{ age }}-{{ age + 4 }}', null)
        {%- endfor -%}
    ))
{%- endmacro %}

{# The figures that are borrowed together, such as an age schedule. Null for those that never are. #}
{% macro input_group() -%}
    case
        when measure = 'method_use_percent' then measure
        when measure = 'abortion_rate_per_1000' and coalesce(age, '15-44') = '15-44'
            then 'general_abortion_rate'
        when measure in ('asfr_per_1000', 'married_percent', 'abortion_rate_per_1000')
            then if(age in ('15-19', '20-24', '25-29', '30-34', '35-39', '40-44', '45-49'), measure, null)
        when age is null then measure
    end
{%- endmacro %}
