{% set figures = ['cm', 'cc', 'ca', 'ci', 'tfr_observed', 'tfr_predicted'] -%}

with surveys as (
    select
        labels.*,
        indices.method,
        countries.continent,
        countries.world_region,
        {% for name in figures + ['is_abortion_assumed'] -%}
            {% if name == 'tfr_observed' -%}
                indices.{{ name }},
            {% else -%}
                if(merged.method is null, indices.{{ name }}, merged.{{ name }}) as {{ name }},
            {% endif -%}
        {% endfor -%}
        standing.is_latest_comparable as is_standing,
        populations.is_in_series,
        -- How many it has of the indices that most of the countries have.
        {% for name in ['cm', 'cc', 'ci'] -%}
            cast(
                indices.{{ name }} is not null
                and 2 * count(distinct indices.country_iso3)
                filter (where indices.{{ name }} is not null) over peers
                > count(distinct indices.country_iso3) over peers as integer
            ) {{ '+' if not loop.last }}
        {% endfor -%}
            as common_indices
    from {{ ref('indices') }} as indices
    inner join {{ ref('int_labels') }} as labels using (population_id)
    inner join {{ ref('populations') }} as populations using (population_id)
    inner join {{ ref('int_countries') }} as countries
        on indices.country_iso3 = countries.country_iso3
    left join {{ ref('peer_indices') }} as merged using (population_id, method)
    left join {{ ref('int_merged_surveys') }} as standing using (population_id)
    where indices.dimension = 'total' and countries.is_country
    window peers as (partition by indices.source, indices.method)
),

nations as (
    select
        * exclude (is_in_series, common_indices, is_standing),
        row_number() over (
            partition by source, country_iso3, method
            order by
                is_standing desc, common_indices desc, is_in_series desc, survey_year desc,
                survey_id asc
        ) = 1 as is_latest
    from surveys
)

select
    *,
    {% for name in figures -%}
        if(
            is_latest and {{ name }} is not null
            -- One value among many countries has no rank.
            and count({{ name }}) filter (where is_latest) over peers
            >= least(2, count(*) filter (where is_latest) over peers),
            rank() over (partition by source, method, is_latest order by {{ name }} nulls last),
            null
        ) as {{ name }}_rank,
        {{ name }} - median({{ name }}) filter (where is_latest) over peers
            as {{ name }}_minus_median,
    {% endfor -%}
    count(*) filter (where is_latest) over peers as countries
from nations
window peers as (partition by source, method)
order by population_id, method
