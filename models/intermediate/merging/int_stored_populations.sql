with populations as (select * from {{ source('store', 'populations') }}),

nested as (
    select
        populations.* exclude (level, stated_name),
        parents.subgroup as parent_subgroup,
        greatest(populations.level, if(parents.subgroup is null, 1, 2)) as level,
        coalesce(list_contains(list(populations.parent) over survey, populations.subgroup), false)
            as is_parent
    from populations
    left join populations as parents
        on
            populations.source = parents.source
            and populations.survey_id = parents.survey_id
            and populations.dimension = parents.dimension
            and populations.parent = parents.subgroup
            and populations.subgroup != parents.subgroup
    window survey as (partition by populations.source, populations.survey_id, populations.dimension)
)

-- The smallest subgroups do not overlap. If some have no known parent, only the top is safe.
select
    *,
    case
        when bool_or(level > 1 and parent_subgroup is null) over survey
            then level = min(level) over survey
        else not is_parent or bool_and(is_parent) over survey
    end as is_disjoint
from nested
window survey as (partition by source, survey_id, dimension)
