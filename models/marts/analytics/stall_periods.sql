with steps as (
    select * from {{ ref('trend_steps') }}
    where
        dimension = 'total'
        and source in (select names.source from {{ ref('default_names') }} as names)
),

spells as (
    select
        country_iso3,
        spell_from_year as from_year,
        max(to_year) as to_year,
        step = 'rise' as is_rise,
        arg_min(from_survey_id, to_year) as from_survey_id,
        arg_max(to_survey_id, to_year) as to_survey_id,
        max(to_year) = max(max(to_year)) over (partition by country_iso3) as is_ongoing
    from steps
    group by country_iso3, spell_from_year, step
    qualify step is not null
)

select
    after.country_iso3,
    after.country,
    after.world_region,
    spells.from_year,
    spells.to_year,
    spells.is_rise,
    spells.is_ongoing,
    before.tfr as from_tfr,
    after.tfr as to_tfr,
    after.cpr_percent - before.cpr_percent as cpr_change,
    after.wanted_tfr - before.wanted_tfr as wanted_tfr_change
from spells
inner join {{ ref('survey_indicators') }} as before on spells.from_survey_id = before.survey_id
inner join {{ ref('survey_indicators') }} as after on spells.to_survey_id = after.survey_id
order by after.country, spells.from_year
