with found as (
    select
        source,
        survey_id,
        dimension,
        subgroup,
        input_group,
        count(*) filter (where age < '45') as ages,
        -- Modern and traditional use together give the prevalence.
        bool_or(contraceptive = 'any_modern')
        and bool_or(starts_with(contraceptive, 'any_traditional')) as gives_prevalence
    from {{ ref('int_grouped_observations') }}
    group by source, survey_id, dimension, subgroup, input_group
)

select
    found.* exclude (ages),
    input_groups.need,
    input_groups.preference,
    surveys.country_iso3,
    surveys.survey_year,
    surveys.survey_type,
    labels.survey_label,
    cast(left(labels.survey_label, 4) as integer) as first_year,
    first_year + (
        cast(right(split_part(labels.survey_label, ' ', 1), 2) as integer) + 100 - first_year % 100
    ) % 100 as last_year
from found
inner join {{ ref('input_groups') }} as input_groups using (input_group)
inner join {{ source('store', 'survey_labels') }} as labels using (source, survey_id)
inner join {{ ref('int_surveys') }} as surveys using (survey_id)
where found.ages = 6 or not input_groups.is_schedule
