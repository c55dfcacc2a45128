-- The words that go with the indices, made from their codes. No model reads them back.

with faults as (
    select
        *,
        list_filter([
            {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
                {
                    'name': '{{ name | capitalize }}', 'raw': raw_{{ name }},
                    'is_unlinked': {{ name }}_ratio is null,
                    'is_out_of_range': {{ name }}_link.is_out_of_range,
                    'lacks': if({{ name }}_ratio is null, [], {{ name }}_lacks)
                },
            {% endfor -%}
            {
                'name': 'Cp', 'raw': if(uses_cp, raw_cp, 1), 'is_unlinked': false,
                'is_out_of_range': false, 'lacks': ['childless_45_49_percent']
            }
        ], lambda x: x.raw is null or x.raw <= 0 or x.raw > 1) as faults
    from {{ ref('int_index_codes') }}
)

select
    *,
    {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
        case
            when {{ name }}_evidence = 'assumed'
                then concat(
                    'assumed to be 1: no abortion rate', ' at ' || nullif(abortion_ages_lacking, '')
                )
            when raw_{{ name }} is not null
                then concat(
                    concat_ws(': ', {{ name }}_wording, {{ name }}_note),
                    if({{ name }}_evidence = 'linked', ', linked to ' || {{ name }}_route, null)
                )
        end as {{ name }}_derivation,
    {% endfor -%}
    nullif(array_to_string(list_sort(list_distinct(
        flatten(list_transform(faults, lambda x: if(x.raw is null, x.lacks, [])))
    )), ', '), '') as missing,
    nullif(concat_ws(
        ' ',
        nullif(array_to_string(list_transform(faults, lambda x: x.name || case
            when x.raw > 1 then ' is above 1.'
            when x.raw <= 0 then ' comes out as ' || round(x.raw, 3) || ', which is not positive.'
            when x.is_out_of_range then ' is left out: a link would put it above its highest value.'
            when x.is_unlinked then ' is left out: no survey links its inputs to the series''.'
            when list_count(x.lacks) = 0 then ' is undefined: it would divide by zero.'
            else ' needs ' || array_to_string(list_transform(x.lacks, lambda lack: lack || concat(
                ' at ' || nullif(case lack
                    when 'asfr_per_1000' then fertility_ages_lacking
                    when 'married_percent' then married_ages_lacking
                end, '')
            )), ' and ') || '.'
        end), ' '), ''),
        -- The margin is for a dozen figures that are each rounded to one decimal.
        if(itemised_percent > cpr_percent + 1, 'The methods add up to more than prevalence.', null)
    ), '') as warning
from faults
