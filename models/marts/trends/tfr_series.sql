select * from {{ ref('int_tfr_series') }}
order by country_iso3, dimension, subgroup, survey_year
