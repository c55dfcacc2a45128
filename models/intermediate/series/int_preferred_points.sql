select
    cast(dense_rank() over (order by country_iso3, dimension, subgroup) as integer) as series_id,
    country_iso3,
    country,
    dimension,
    subgroup,
    survey_id,
    survey_year,
    tfr_observed as tfr,
    tfr_observed_se as tfr_se
from {{ ref('int_tfr_series') }}
