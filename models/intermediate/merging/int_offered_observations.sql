with observations as (
    select
        * exclude (rounding_error),
        source as offer,
        false as is_borrowed
    from {{ ref('stg_observations') }}
    union all by name
    select
        * exclude (filled_from) replace (filled_from as source),
        source as offer,
        true as is_borrowed
    from {{ ref('int_combined_observations') }}
    where filled_from is not null
),

unmerged_loads as (
    select load_id from {{ ref('stg_loads') }}
    inner join {{ ref('unmerged_files') }} using (origin)
    where format = 'bundled'
),

surveys as (
    select survey_id from {{ ref('stg_surveys') }}
    where not is_estimate
)

select
    *,
    if(starts_with(contraceptive, 'any_'), input_group || '_totals', input_group) as merge_group
from observations
semi join surveys using (survey_id)
anti join unmerged_loads using (load_id)
