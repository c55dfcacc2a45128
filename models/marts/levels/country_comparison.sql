{% set figures = ['cm', 'cc', 'ca', 'ci', 'tfr_observed', 'tfr_predicted'] -%}

with nations as (
    select
        labels.*,
        indices.method,
        countries.continent,
        countries.world_region,
        {% for name in figures -%}
            indices.{{ name }},
        {% endfor -%}
        indices.is_abortion_assumed,
        row_number() over (
            partition by indices.source, indices.country_iso3, indices.method
            order by
                indices.tfr_predicted is null asc,
                indices.survey_year desc,
                populations.is_in_series desc
        ) = 1 as is_latest
    from {{ ref('indices') }} as indices
    inner join {{ ref('int_labels') }} as labels using (population_id)
    inner join {{ ref('populations') }} as populations using (population_id)
    inner join {{ ref('countries') }} as countries on indices.country_iso3 = countries.country_iso3
    -- The DHS Program lists Ondo State beside Nigeria, as if it were a country.
    where indices.dimension = 'total' and indices.country_iso3 != 'XOS'
)

select
    *,
    {% for name in figures -%}
        if(
            is_latest and {{ name }} is not null,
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
