{% set figures = indicators() -%}

with surveys as (
    -- An assumed Ca is no figure to draw a line through.
    select * replace (if(ca_evidence = 'assumed', null, ca) as ca)
    from {{ ref('int_indicators') }}
    where dimension = 'total' and is_in_series
),

years as (
    select
        country_iso3,
        country,
        world_region,
        cast(unnest(generate_series(min(survey_year), max(survey_year))) as integer) as year
    from surveys
    group by country_iso3, country, world_region
),

neighbours as (
    select
        years.*,
        last_value(surveys.survey_id ignore nulls) over earlier as survey_id,
        {% for name in figures -%}
            if({{ name }} is null, null, struct_pack(year, value := {{ name }}))
                as {{ name }}_point,
            last_value({{ name }}_point ignore nulls) over earlier as {{ name }}_before,
            first_value({{ name }}_point ignore nulls) over later as {{ name }}_after,
        {% endfor -%}
        surveys.survey_id is not null as is_survey_year
    from years
    left join surveys
        on years.country_iso3 = surveys.country_iso3 and years.year = surveys.survey_year
    window
        earlier as (partition by years.country_iso3 order by year),
        later as (
            partition by years.country_iso3 order by year
            rows between current row and unbounded following
        )
)

select
    country_iso3,
    country,
    world_region,
    year,
    survey_id,
    is_survey_year,
{% for name in figures -%}
    coalesce(
        {{ name }}_point.value,
        {{ straight_line(name ~ '_before', name ~ '_after', 'year', 'year', 'value') }}
    ) as {{ name }}{{ ',' if not loop.last }}
{% endfor %}
from neighbours
order by country, year
