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

all_sources as (
    select
        populations.* replace (owners.source as source),
        labels.survey_label,
        false as is_merged
    from {{ ref('int_stored_populations') }} as populations
    inner join {{ source('store', 'survey_labels') }} as labels using (source, survey_id)
    inner join owners on populations.source = owners.member
    union all by name
    select
        *,
        1 as level,
        false as is_parent,
        true as is_disjoint,
        true as is_merged
    from {{ ref('int_merged_populations') }}
),

described as (
    select
        all_sources.*,
        surveys.* exclude (survey_id, survey_label),
        countries.country,
        -- Only regions differ between countries. No source's order depends on another's.
        if(all_sources.dimension = 'region', surveys.country_iso3, '') as sorted_within
    from all_sources
    inner join {{ ref('int_surveys') }} as surveys using (survey_id)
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
    from described
    group by source, sorted_within, dimension, subgroup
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
    level,
    is_parent,
    survey_class = min(survey_class) over (partition by source, country_iso3, dimension)
    and row_number() over (
        partition by source, country_iso3, dimension, subgroup, survey_year
        order by
            survey_class asc, has_tfr desc, has_inputs desc,
            survey_type is distinct from 'DHS' asc, survey_id asc
    ) = 1 as is_in_series,
    is_disjoint,
    may_overlap,
    is_merged
from described
inner join sort_orders using (source, sorted_within, dimension, subgroup)
order by population_id
