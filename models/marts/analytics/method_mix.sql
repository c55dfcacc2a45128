select
    surveys.survey_id,
    surveys.country_iso3,
    surveys.country,
    surveys.world_region,
    surveys.survey_year,
    mixes.contraceptive,
    -- Shares become percents of women, and parts that rounding has left above the whole shrink.
    round(
        mixes.value * surveys.cpr_percent
        / sum(mixes.value) over (partition by population_id),
        10
    ) as use_percent
from {{ ref('int_indicators') }} as surveys
inner join {{ ref('int_mixes') }} as mixes using (population_id)
where surveys.cpr_percent is not null
order by population_id, mixes.contraceptive
