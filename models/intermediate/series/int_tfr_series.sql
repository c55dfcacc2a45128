-- The merged record. Where that has nothing, the other sources fill each other's gaps, except that
-- estimates come from one source.

with quoted as (
    select
        *,
        min(rank) over (partition by series_id) as source_rank
    from {{ ref('int_ranking') }}
    where
        tfr_observed > 0
        and is_in_series
        -- A combined source only repeats its base's TFR, or borrows one.
        and source not in (
            select members.source from {{ source('store', 'combinations') }} as members
        )
    qualify
        rank() over (partition by country_iso3, dimension order by survey_class asc, is_merged desc)
        = 1
),

chosen as (
    select * from quoted
    window series as (partition by country_iso3, dimension, subgroup)
    qualify
        (not is_estimate or source_rank = min(source_rank) over series)
        and row_number() over (
            partition by country_iso3, dimension, subgroup, survey_year order by source_rank, rank
        ) = 1
)

select
    labels.*,
    chosen.tfr_observed,
    points.tfr_se as tfr_observed_se
from chosen
inner join {{ ref('int_labels') }} as labels using (population_id)
inner join {{ ref('int_trend_points') }} as points
    on chosen.series_id = points.series_id and chosen.survey_id = points.survey_id
