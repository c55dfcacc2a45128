with means as (
    select
        populations.series_id,
        indices.method,
        avg(indices.cm) as cm,
        avg(indices.cc) as cc,
        avg(indices.ca) as ca,
        avg(indices.ci) as ci,
        count(*) as surveys,
        count(indices.cm) as cm_surveys,
        count(indices.cc) as cc_surveys,
        count(indices.ca) as ca_surveys,
        count(indices.ci) as ci_surveys,
        min(populations.survey_year) as first_year,
        max(populations.survey_year) as last_year,
        bool_or(populations.is_parent) as is_parent
    from {{ ref('int_indices') }} as indices
    inner join {{ ref('int_populations') }} as populations using (population_id)
    where populations.is_in_series and indices.purpose = 'survey' and indices.is_reported
    group by populations.series_id, indices.method
)

select * from {{ ref('int_series') }}
inner join means using (series_id)
