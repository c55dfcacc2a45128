with surveys as (
    select
        ranking.population_id,
        ranking.series_id,
        ranking.country_iso3,
        ranking.dimension,
        ranking.subgroup,
        ranking.survey_id,
        ranking.survey_year,
        ranking.survey_label,
        ranking.is_in_series,
        ranking.is_reported,
        nullif(ranking.tfr_observed, 0) as tfr,
        ranking.is_in_series and surveys.is_full_survey and tfr is not null as can_end_a_step,
        -- Which surveys are fit to stand for a country, best first.
        case
            when ranking.is_in_series and tfr is not null and ranking.is_reported then 1
            when ranking.is_in_series and tfr is not null then 2
            when ranking.is_reported then 3
            else 4
        end as standing
    from {{ ref('int_ranking') }} as ranking
    inner join {{ ref('stg_surveys') }} as surveys using (survey_id)
    where ranking.is_merged
)

select
    *,
    survey_id = first_value(survey_id) over (
        partition by country_iso3, dimension
        order by standing asc, survey_year desc, survey_id asc
    ) as is_latest
from surveys
