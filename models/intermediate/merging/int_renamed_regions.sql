-- The DHS Program calls a region that was later split "Volta (pre 2022)". In an earlier survey,
-- another table's plain "Volta" is that place. The merged record uses the longer name.

with regions as (
    select
        populations.source,
        survey_id,
        populations.subgroup,
        populations.code,
        surveys.country_iso3,
        surveys.survey_year,
        regexp_extract(
            lower(populations.subgroup),
            '^(.+?) ?\(?\b(pre|before|post|after)[ -](\d{4})\)?$',
            ['stem', 'side', 'year']
        ) as parts
    from {{ source('store', 'populations') }} as populations
    inner join {{ ref('int_surveys') }} as surveys using (survey_id)
    where populations.dimension = 'region'
),

dated as (
    select distinct
        country_iso3,
        subgroup,
        struct_extract(parts, 'stem') as stem,
        struct_extract(parts, 'side') in ('pre', 'before') as is_earlier,
        cast(struct_extract(parts, 'year') as integer) as split_year
    from regions
    where struct_extract(parts, 'stem') != ''
),

-- A name is a place of its own if the DHS Program gives it an id, or one table has both names.
plain as (
    select
        *,
        list(subgroup) over (partition by source, survey_id, code is null) as names_beside
    from regions
    qualify count(code) over (partition by survey_id, subgroup) = 0
)

select
    plain.source,
    plain.survey_id,
    'region' as dimension,
    plain.subgroup,
    min(dated.subgroup) as merged_subgroup
from plain
inner join dated
    on
        plain.country_iso3 = dated.country_iso3
        and lower(plain.subgroup) = dated.stem
        and (plain.survey_year < dated.split_year) = dated.is_earlier
where not list_contains(plain.names_beside, dated.subgroup)
group by plain.source, plain.survey_id, plain.subgroup
having count(*) = 1
