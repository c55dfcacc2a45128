with members as (select * from {{ source('store', 'combinations') }}),

borrowings as (select * from {{ ref('int_borrowings') }}),

observations as (
    select * from {{ ref('int_grouped_observations') }}
    where source in (select members.member from members)
)

-- A schedule that is borrowed whole takes the place of the part that the base had.
select
    own.* exclude (rounding_error) replace (members.source as source),
    cast(null as varchar) as filled_from
from members
inner join observations as own on members.member = own.source
anti join borrowings
    on
        members.source = borrowings.combination
        and own.survey_id = borrowings.survey_id
        and own.dimension = borrowings.dimension
        and own.subgroup = borrowings.subgroup
        and own.input_group = borrowings.input_group
where members.position = 0
union all by name
select
    borrowings.combination as source,
    borrowings.survey_id,
    borrowings.dimension,
    borrowings.subgroup,
    lent.measure,
    lent.age,
    lent.contraceptive,
    lent.value + coalesce(borrowings.other_weight * (other.value - lent.value), 0) as value,
    lent.is_small_sample,
    lent.input_group,
    'estimate' as evidence,
    lent.estimator,
    lent.measure || ' borrowed from ' || borrowings.filled_from
    || coalesce(' (' || lent.derivation || ')', '') as derivation,
    borrowings.note,
    lent.load_id,
    borrowings.filled_from
from borrowings
inner join observations as lent
    on
        borrowings.filled_from = lent.source
        and borrowings.lender_id = lent.survey_id
        and borrowings.dimension = lent.dimension
        and borrowings.subgroup = lent.subgroup
        and borrowings.input_group = lent.input_group
left join observations as other
    on
        borrowings.other_id = other.survey_id
        and lent.source = other.source
        and lent.dimension = other.dimension
        and lent.subgroup = other.subgroup
        and lent.measure = other.measure
        and lent.age is not distinct from other.age
        and lent.contraceptive is not distinct from other.contraceptive
