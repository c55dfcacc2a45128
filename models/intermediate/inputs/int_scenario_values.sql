with input_sets as (
    select * from {{ ref('int_input_sets') }}
    where purpose = 'scenario'
),

surveyed as (
    select
        input_sets.input_set_id,
        measures.measure,
        coalesce(measures.age, '') as age,
        coalesce(measures.contraceptive, '') as contraceptive,
        measures.value as surveyed_value
    from input_sets
    inner join {{ ref('int_observations') }} as measures using (population_id)
),

-- One contraceptive can be set only within a mix. Effectiveness is set in `int_calculations`.
settings as (
    select
        input_sets.input_set_id,
        settings.measure,
        coalesce(settings.age, '') as age,
        coalesce(settings.contraceptive, '') as contraceptive,
        settings.value as set_value
    from input_sets
    inner join {{ ref('stg_scenario_settings') }} as settings using (scenario)
    where
        settings.measure != 'effectiveness'
        and (settings.measure != 'method_use_percent' or input_sets.input_set_id in (
            select surveyed.input_set_id from surveyed
            where
                surveyed.measure = 'method_use_percent'
                and starts_with(surveyed.contraceptive, 'any_')
                = starts_with(settings.contraceptive, 'any_')
        ))
),

merged as (
    select * from surveyed
    full outer join settings using (input_set_id, measure, age, contraceptive)
),

-- Marital fertility is held, so births at an age follow the proportion married at that age.
with_marriage as (
    select
        *,
        coalesce(
            max(set_value / nullif(surveyed_value, 0)) filter (where measure = 'married_percent')
                over (partition by input_set_id, age),
            1
        ) as marriage_ratio
    from merged
),

knock_ons as (
    select
        input_set_id,
        case
            when count(surveyed_value) filter (where is_age_group_rate) = 7
                then
                    sum(surveyed_value * marriage_ratio order by age)
                    filter (where is_age_group_rate)
                    / nullif(sum(surveyed_value order by age) filter (where is_age_group_rate), 0)
            else 1
        end as tfr_ratio,
        sum(set_value - coalesce(surveyed_value, 0))
        filter (where measure = 'method_use_percent') as added_use_percent
    from (
        select
            *,
            measure = 'asfr_per_1000'
            and age in (select weights.age from {{ ref('age_weights') }} as weights)
                as is_age_group_rate
        from with_marriage
    ) as flagged
    group by input_set_id
)

select
    input_set_id,
    measure,
    nullif(age, '') as age,
    nullif(contraceptive, '') as contraceptive,
    coalesce(set_value, case
        when measure = 'asfr_per_1000' then surveyed_value * marriage_ratio
        when measure = 'tfr' then surveyed_value * coalesce(tfr_ratio, 1)
        when measure = 'cpr_percent' then surveyed_value + coalesce(added_use_percent, 0)
        else surveyed_value
    end) as value
from with_marriage
inner join knock_ons using (input_set_id)
