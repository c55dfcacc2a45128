-- A rise is called a rise. A stall is called one only if it lasts, unless standard errors say more.

with k as (
    {{ constants(['shortest_stall_years', 'stall_decline_per_year']) }}
),

steps as (
    select
        stalls.* exclude (series_id, sort_order),
        before.tfr_se as from_se,
        after.tfr_se as to_se
    from {{ ref('stalls') }} as stalls
    inner join {{ ref('int_trend_points') }} as before
        on stalls.series_id = before.series_id and stalls.from_survey_id = before.survey_id
    inner join {{ ref('int_trend_points') }} as after
        on stalls.series_id = after.series_id and stalls.to_survey_id = after.survey_id
    union all by name
    select
        stalls.*,
        before.tfr_se as from_se,
        after.tfr_se as to_se
    from {{ ref('preferred_stalls') }} as stalls
    inner join {{ ref('int_preferred_points') }} as before using (country_iso3, dimension, subgroup)
    inner join {{ ref('int_preferred_points') }} as after using (country_iso3, dimension, subgroup)
    where stalls.from_survey_id = before.survey_id and stalls.to_survey_id = after.survey_id
),

kinds as (
    select
        *,
        case
            when to_tfr > from_tfr and coalesce(is_significant, true) then 'rise'
            when is_stall then 'stall'
        end as kind,
        row_number() over (partition by source, country_iso3, dimension, subgroup order by to_year)
        - row_number() over (
            partition by source, country_iso3, dimension, subgroup, kind order by to_year
        ) as spell
    from steps
),

spells as (
    select
        *,
        min(from_year) over same_spell as spell_from_year,
        max(to_year) over same_spell - spell_from_year as years,
        arg_min(from_tfr, to_year) over same_spell - arg_max(to_tfr, to_year) over same_spell
        + 1.96 * sqrt(
            pow(arg_min_null(from_se, to_year) over same_spell, 2)
            + pow(arg_max_null(to_se, to_year) over same_spell, 2)
        ) as largest_fall
    from kinds
    window same_spell as (partition by source, country_iso3, dimension, subgroup, kind, spell)
)

select
    source,
    country_iso3,
    dimension,
    subgroup,
    from_year,
    to_year,
    from_survey_id,
    to_survey_id,
    annual_change,
    phase,
    is_stall,
    is_significant,
    spell_from_year,
    if(
        kind = 'rise' or years >= k.shortest_stall_years
        or largest_fall / years < k.stall_decline_per_year,
        kind,
        null
    ) as step
from spells
cross join k
order by country_iso3
