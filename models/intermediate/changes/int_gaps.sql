with subgroup_parts as (
    select * from {{ ref('int_parts') }}
    where comparison = 'subgroup'
),

merged_parts as (
    select * replace (if(component = 'unexplained', 'fecundity', component) as component)
    from subgroup_parts
    union all
    select * replace ('total' as component, to_tfr - from_tfr as births)
    from subgroup_parts
    where component = 'unexplained'
)

select
    pairs.to_population_id as population_id,
    pairs.method,
    parts.basis,
    parts.component,
    parts.component_order,
    parts.change_percent as gap_percent,
    parts.share_percent,
    parts.change_births as gap_births,
    nullif(concat_ws(' ', pairs.caveat, parts.reason), '') as caveat,
    pairs.is_partial
from {{ ref('int_components') }} as parts
inner join {{ ref('int_pairs') }} as pairs using (pair_id)
where parts.comparison = 'gap'
union all by name
-- The merged record's are split exactly, so they have no interaction.
select
    parts.to_population_id as population_id,
    methods.method,
    'observed' as basis,
    components.component,
    components.component_order,
    100 * parts.births / parts.from_tfr as gap_percent,
    100 * parts.births / nullif(round(abs(parts.to_tfr - parts.from_tfr), 12), 0) as share_percent,
    parts.births as gap_births,
    count(*) filter (where components.is_determinant) over (partition by parts.to_population_id) < 4
        as is_partial,
    if(is_partial, 'Partial: the unexplained part also holds the indices that have no row.', null)
        as caveat
from merged_parts as parts
inner join {{ ref('components') }} as components using (component)
inner join {{ ref('int_methods') }} as methods on methods.is_auto
