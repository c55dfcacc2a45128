with surveys as (
    -- An assumed Ca is no figure.
    select * replace (if(ca_evidence = 'assumed', null, ca) as ca)
    from {{ ref('int_indicators') }}
),

long as (
    select
        country_iso3,
        country,
        world_region,
        dimension,
        subgroup,
        survey_id,
        survey_year,
        is_in_series,
        is_full_survey,
        unnest({{ indicators() }}) as indicator,
        unnest([{{ indicators() | join(', ') }}]) as value
    from surveys
)

select * from long
where value is not null
