with nations as (
    select population_id from {{ ref('int_labels') }}
    where
        dimension = 'total'
        and country_iso3 in (select starts.country_iso3 from {{ ref('int_plan_starts') }} as starts)
),

surveys as (
    select
        ranking.country_iso3,
        ranking.source as survey_source,
        ranking.survey_id,
        ranking.survey_year,
        ranking.survey_label,
        ranking.population_id,
        ranking.method,
        ranking.is_merged,
        indices.tfr_observed,
        indices.cpr_percent,
        indices.effectiveness,
        indices.sterility_adjustment,
        indices.unlinked_cc as cc,
        indices.demand_percent,
        coalesce(
            indices.uses_prevalence and indices.cc * indices.effectiveness > 0
            and indices.cpr_percent is not null,
            false
        ) as is_tied,
        min(ranking.rank)
            over (partition by ranking.country_iso3, ranking.source, ranking.method)
            as series_rank
    from {{ ref('int_ranking') }} as ranking
    inner join {{ ref('int_indices') }} as indices using (population_id, method)
    where
        indices.purpose = 'survey' and indices.tfr_observed > 0
        and ranking.population_id in (select nations.population_id from nations)
    qualify row_number() over (
        partition by ranking.country_iso3, ranking.source, ranking.method
        order by
            is_tied desc, ranking.is_in_series desc, ranking.survey_year desc,
            ranking.survey_id desc
    ) = 1
),

mixes as (
    select
        populations.country_iso3,
        populations.population_id as mix_population_id,
        populations.source as mix_source,
        populations.is_merged as is_mix_merged,
        populations.survey_label as mix_label,
        populations.survey_year as mix_year,
        map_from_entries(list(row(uses.contraceptive, uses.value) order by uses.contraceptive))
            as mix
    from {{ ref('int_mixes') }} as uses
    inner join {{ ref('int_populations') }} as populations using (population_id)
    semi join nations using (population_id)
    group by all
),

weights as (
    select
        method,
        map_from_entries(list(row(contraceptive, mix_effectiveness) order by contraceptive))
            as weights
    from {{ ref('int_method_weights') }}
    group by method
),

-- The survey's own mix comes first, and then another source's.
completed as (
    select
        surveys.*,
        mixes.* exclude (country_iso3, mix_year, is_mix_merged),
        weights.weights
    from surveys
    left join mixes using (country_iso3)
    left join weights using (method)
    qualify row_number() over (
        partition by surveys.population_id, surveys.method
        order by
            mixes.mix_population_id = surveys.population_id desc,
            mixes.is_mix_merged = surveys.is_merged desc,
            abs(mixes.mix_year - surveys.survey_year) asc, mixes.mix_population_id asc
    ) = 1
)

select
    * exclude (series_rank),
    row_number() over (partition by country_iso3 order by is_tied desc, series_rank asc) as rank
from completed
order by country_iso3, rank
