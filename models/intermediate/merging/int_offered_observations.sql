with preferences as (select * from {{ source('store', 'preferences') }}),

after_preferences as (select count(*) + 1 as position from preferences),

-- A figure that the user loads into a bundled source is preferred, after the sources she names.
loads as (
    select
        loads.load_id,
        loads.publisher_order,
        loads.format != 'bundled' and bool_or(loads.format = 'bundled') over (partition by source)
            as is_correction,
        coalesce(preferences.position, case when is_correction then after_preferences.position end)
            as preference_order,
        loads.format = 'bundled' and unmerged.origin is not null as is_of_a_paper
    from {{ ref('int_loads') }} as loads
    left join preferences using (source)
    left join {{ ref('unmerged_files') }} as unmerged using (origin)
    cross join after_preferences
),

observations as (
    select
        *,
        source as offer,
        false as is_borrowed
    from {{ ref('int_grouped_observations') }}
    union all by name
    select
        * exclude (filled_from) replace (filled_from as source),
        source as offer,
        true as is_borrowed
    from {{ ref('int_combined_observations') }}
    where filled_from is not null
)

select
    observations.* replace (coalesce(renamed.merged_subgroup, observations.subgroup) as subgroup),
    observations.subgroup as own_subgroup,
    surveys.country_iso3,
    observations.input_group
    || case when starts_with(observations.contraceptive, 'any_') then '_totals' else '' end
        as merge_group,
    loads.publisher_order,
    case when not observations.is_borrowed then loads.preference_order end as preference_order,
    not loads.is_of_a_paper or (loads.preference_order is not null and not observations.is_borrowed)
        as may_be_merged
from observations
inner join loads using (load_id)
inner join {{ ref('int_surveys') }} as surveys using (survey_id)
left join {{ ref('int_renamed_regions') }} as renamed using (source, survey_id, dimension, subgroup)
where not surveys.is_estimate
