with k as (
    {{ constants(['disputed_share', 'usual_rounding_error']) }}
),

offered as (select * from {{ ref('int_offered_observations') }}),

taken as (
    select * from {{ ref('int_merged_groups') }}
    where is_taken
),

merged as (
    select * from offered
    semi join taken using (survey_id, dimension, subgroup, merge_group, offer, own_subgroup)
    where may_be_merged
),

others as (
    select
        merged.survey_id,
        merged.dimension,
        merged.subgroup,
        merged.measure,
        merged.age,
        merged.contraceptive,
        min(other.value) as other_low,
        max(other.value) as other_high,
        -- The papers that are kept out of the record measure other things under the same names.
        bool_or(
            other.may_be_merged
            and {{ evidence_order('other.evidence') }} <= {{ evidence_order('merged.evidence') }}
            and (
                other.evidence != 'estimate'
                or other.estimator is not distinct from merged.estimator
            )
            and abs(other.value - merged.value) - 1e-9 > greatest(
                k.disputed_share * merged.value,
                coalesce(merged.rounding_error, k.usual_rounding_error)
                + coalesce(other.rounding_error, k.usual_rounding_error)
            )
        ) as is_disputed
    from merged
    inner join offered as other using (survey_id, dimension, subgroup, measure)
    cross join k
    where
        merged.age is not distinct from other.age
        and merged.contraceptive is not distinct from other.contraceptive
        and merged.source != other.source
        and not other.is_borrowed
    group by all
)

select
    merged.* exclude (
        merge_group, offer, is_borrowed, publisher_order, preference_order, may_be_merged,
        rounding_error
    ),
    others.other_low,
    others.other_high,
    coalesce(others.is_disputed, false) as is_disputed
from merged
left join others
    on
        merged.survey_id = others.survey_id and merged.dimension = others.dimension
        and merged.subgroup = others.subgroup and merged.measure = others.measure
        and merged.age is not distinct from others.age
        and merged.contraceptive is not distinct from others.contraceptive
