with ends (dimension, high_subgroup, low_subgroup) as (
    values
    ('wealth', 'Highest', 'Lowest'),
    ('residence', 'Urban', 'Rural'),
    ('education', 'Higher', 'No education')
),

figures as (
    select * from {{ ref('int_indicator_values') }}
    where dimension in (select ends.dimension from ends)
)

select
    survey_id,
    high.country_iso3,
    high.country,
    high.world_region,
    high.survey_year,
    dimension,
    indicator,
    high.value - low.value as gap,
    ends.high_subgroup,
    high.value as high_value,
    ends.low_subgroup,
    low.value as low_value,
    row_number() over (
        partition by high.country_iso3, dimension, indicator
        order by
            high.is_full_survey desc, high.survey_year desc, high.is_in_series desc, survey_id asc
    ) = 1 as is_latest
from figures as high
inner join figures as low using (survey_id, dimension, indicator)
inner join ends using (dimension)
where high.subgroup = ends.high_subgroup and low.subgroup = ends.low_subgroup
order by high.country, high.survey_year, dimension, indicator
