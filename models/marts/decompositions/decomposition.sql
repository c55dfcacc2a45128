select
    intervals.series_id,
    intervals.source,
    intervals.country_iso3,
    intervals.country,
    intervals.dimension,
    intervals.subgroup,
    intervals.sort_order,
    intervals.method,
    intervals.from_year,
    intervals.to_year,
    intervals.from_survey_id,
    intervals.to_survey_id,
    intervals.basis,
    parts.component,
    parts.component_order,
    parts.change_percent,
    parts.change_percent_se,
    parts.share_percent,
    parts.change_births,
    intervals.is_consecutive,
    intervals.caveat,
    intervals.is_partial,
    intervals.has_method_break
from {{ ref('int_components') }} as parts
inner join {{ ref('int_intervals') }} as intervals using (pair_id, basis)
where parts.comparison = 'time'
