with surveys as (
    select
        survey_id,
        country_iso3
    from {{ source('store', 'surveys') }}
    union distinct
    select
        survey_id,
        country_iso3
    from {{ source('store', 'surveys_changes') }}
),

changed_rows as (
    select
        observations.*,
        surveys.country_iso3
    from {{ source('store', 'observations_changes') }} as observations
    inner join surveys using (survey_id)
    union all by name
    select * from {{ source('store', 'plan_figures_changes') }}
),

figures as (
    select
        write_id,
        source,
        nullif(country_iso3, '') as country_iso3,
        survey_id,
        dimension,
        subgroup,
        nullif(year, 0) as year,
        nullif(sex, '') as sex,
        measure,
        nullif(age, '') as age,
        nullif(contraceptive, '') as contraceptive,
        max(value) filter (where not is_added) as old_value,
        max(value) filter (where is_added) as new_value
    from changed_rows
    group by all
    -- A figure that only got another citation or note is the same figure.
    having
        count(*) = 1
        or min(row(value, standard_error, evidence)) != max(row(value, standard_error, evidence))
)

select
    write_id,
    writes.written_at,
    writes.command,
    figures.* exclude (write_id),
    case
        when figures.old_value is null then 'added'
        when figures.new_value is null then 'removed'
        else 'replaced'
    end as change
from figures
inner join {{ source('store', 'writes') }} as writes using (write_id)
