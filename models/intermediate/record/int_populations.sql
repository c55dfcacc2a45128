-- A combined source has the populations of its base.
with owners as (
    select
        source,
        source as member
    from {{ source('store', 'sources') }}
    union all
    select
        source,
        member
    from {{ source('store', 'combinations') }}
    where position = 0
),

stored as (
    select
        populations.* replace (owners.source as source),
        surveys.* exclude (survey_id, survey_label),
        labels.survey_label,
        countries.country,
        -- Only regions differ between countries. No source's order depends on another's.
        if(populations.dimension = 'region', surveys.country_iso3, '') as sorted_within
    from {{ source('store', 'populations') }} as populations
    inner join {{ source('store', 'survey_labels') }} as labels using (source, survey_id)
    inner join owners on populations.source = owners.member
    inner join {{ ref('stg_surveys') }} as surveys using (survey_id)
    inner join {{ source('store', 'countries') }} as countries using (country_iso3)
),

sort_orders as (
    select
        source,
        sorted_within,
        dimension,
        subgroup,
        row_number() over (
            partition by source, sorted_within, dimension
            order by min(position) nulls last, subgroup
        ) as sort_order
    from stored
    group by source, sorted_within, dimension, subgroup
),

nested as (
    select
        stored.*,
        parents.subgroup as parent_subgroup,
        list_contains(list(stored.parent) over survey, stored.subgroup) as is_parent
    from stored
    left join stored as parents
        on
            stored.source = parents.source
            and stored.survey_id = parents.survey_id
            and stored.dimension = parents.dimension
            and stored.parent = parents.subgroup
            and stored.subgroup != parents.subgroup
    window survey as (partition by stored.source, stored.survey_id, stored.dimension)
)

select
    cast(row_number() over (
        order by source, country_iso3, dimension, sort_order, survey_year, survey_id
    ) as integer) as population_id,
    cast(dense_rank() over (
        order by source, country_iso3, dimension, sort_order
    ) as integer) as series_id,
    source,
    country_iso3,
    country,
    dimension,
    subgroup,
    cast(sort_order as integer) as sort_order,
    survey_id,
    survey_year,
    survey_label,
    parent_subgroup,
    greatest(level, if(parent_subgroup is null, 1, 2)) as level,
    coalesce(is_parent, false) as is_parent,
    survey_class = min(survey_class) over (partition by source, country_iso3, dimension)
    and row_number() over (
        partition by source, country_iso3, dimension, subgroup, survey_year
        order by survey_class, survey_type is distinct from 'DHS', survey_id
    ) = 1 as is_in_series
from nested
inner join sort_orders using (source, sorted_within, dimension, subgroup)
order by population_id
