with figures as (
    select
        source,
        country_iso3,
        country,
        list(struct_pack(measure, sex, year, age, value) order by measure, sex, year, age)
            as figures,
        list(distinct citation order by citation) as citations,
        max(loaded_at) as loaded_at,
        bool_or(is_uns) as is_uns
    from {{ ref('int_population_figures') }}
    group by all
),

measures as (
    select * from {{ ref('int_observations') }}
    inner join {{ ref('int_labels') }} using (population_id)
),

schedules as (
    select
        measures.country_iso3,
        measures.source as married_source,
        measures.survey_label as married_label,
        measures.survey_year,
        measures.population_id as married_population_id,
        surveys.survey_class,
        map_from_entries(
            list(row(coalesce(measures.age, ''), measures.value) order by measures.age)
        ) as married,
        count(*) filter (
            where regexp_full_match(measures.age, '15-19|[234]0-[234]4|[234]5-[234]9')
        ) = 7 as is_by_age
    from measures
    inner join {{ ref('int_surveys') }} as surveys using (survey_id)
    where
        measures.measure = 'married_percent' and measures.dimension = 'total'
        and measures.filled_from is null
        and measures.country_iso3 in (select figures.country_iso3 from figures)
    group by all
    having is_by_age or bool_or(measures.age is null)
),

latest as (
    select * exclude (survey_year, survey_class, is_by_age) from schedules
    qualify row_number() over (
        partition by country_iso3
        order by is_by_age desc, survey_class asc, survey_year desc, married_population_id asc
    ) = 1
),

factors as (
    select
        country_iso3,
        map_from_entries(list(
            row(contraceptive, struct_pack(measure, value, unit, citation)) order by contraceptive
        )) as factors
    from {{ ref('int_supply_factors') }}
    group by country_iso3
)

select
    figures.*,
    year(figures.loaded_at) as load_year,
    latest.* exclude (country_iso3),
    factors.factors
from figures
left join latest using (country_iso3)
inner join factors using (country_iso3)
order by figures.country_iso3, figures.source
