with groups as (
    select
        survey_id,
        dimension,
        subgroup,
        merge_group,
        offer,
        is_borrowed,
        min(observations.source) as source,
        max(loads.publisher_order) as publisher_order,
        max(case evidence when 'measured' then 1 when 'derived' then 2 else 3 end)
            as evidence_order,
        count(*) as figures,
        count(age) as ages,
        round(sum(value), 6) as total,
        max(value) filter (where contraceptive = 'any_modern') as modern_percent
    from {{ ref('int_offered_observations') }} as observations
    inner join {{ ref('stg_loads') }} as loads using (load_id)
    group by survey_id, dimension, subgroup, merge_group, offer, is_borrowed
),

disjoint as (
    select
        source as offer,
        survey_id,
        dimension,
        subgroup
    from {{ ref('int_stored_populations') }}
    where is_disjoint
),

own as (
    select * from groups
    semi join disjoint using (offer, survey_id, dimension, subgroup)
    where not is_borrowed
),

-- The subgroups of a survey are those of one source: the one that has the most.
owners as (
    select
        survey_id,
        dimension,
        list(distinct subgroup) as subgroups
    from own
    group by survey_id, dimension, source
    qualify row_number() over (
        partition by survey_id, dimension
        order by count(distinct subgroup) desc, min(publisher_order) asc, source asc
    ) = 1
)

select offered.*
from (
    select * from own
    union all
    select * from groups
    where is_borrowed
) as offered
inner join owners using (survey_id, dimension)
where list_contains(owners.subgroups, offered.subgroup)
