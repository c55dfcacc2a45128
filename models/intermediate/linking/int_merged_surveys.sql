with indexed as (
    select
        population_id,
        bool_or(is_shown) as has_index
    from {{ ref('int_links') }}
    group by population_id
),

surveys as (
    select
        population_id,
        populations.series_id,
        country_iso3,
        populations.dimension,
        populations.subgroup,
        survey_id,
        populations.survey_year,
        populations.survey_label,
        populations.is_in_series,
        surveys.is_full_survey,
        nullif(inputs.tfr_observed, 0) as tfr,
        coalesce(indexed.has_index, false) as has_index,
        populations.is_in_series and surveys.is_full_survey and tfr is not null as can_end_a_step,
        populations.dimension = 'total' and countries.is_country and populations.is_in_series
        and tfr is not null and coalesce(indexed.has_index, false) as is_comparable
    from {{ ref('int_populations') }} as populations
    inner join {{ ref('int_surveys') }} as surveys using (survey_id, country_iso3)
    inner join {{ ref('int_countries') }} as countries using (country_iso3)
    inner join {{ ref('int_inputs') }} as inputs on populations.population_id = inputs.input_set_id
    left join indexed using (population_id)
    where populations.is_merged
)

select
    *,
    -- A nation's latest full survey with a TFR; for subgroups, the latest with that dimension.
    survey_id = first_value(survey_id) over (
        partition by country_iso3, dimension
        order by
            dimension = 'total' and tfr is null asc, is_full_survey desc, survey_year desc,
            is_in_series desc, survey_id asc
    ) as is_latest,
    is_comparable
    and survey_year = max(survey_year) filter (where is_comparable) over (partition by series_id)
        as is_latest_comparable
from surveys
