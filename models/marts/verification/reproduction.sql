with figures as (select * from {{ ref('int_figures') }}),

exact as (
    select
        *,
        any_value(value) filter (where not is_perturbed) over (
            partition by series_id, survey_id, from_survey_id, method, figure, detail
        ) as computed
    from figures
),

-- At worst every input was rounded in the direction that moves the result the same way.
recomputed as (
    select
        series_id,
        survey_id,
        from_survey_id,
        method,
        figure,
        detail,
        any_value(computed) as computed,
        coalesce(sum(abs(value - computed)) filter (where is_perturbed), 0) as input_tolerance
    from exact
    group by series_id, survey_id, from_survey_id, method, figure, detail
),

compared as (
    select
        printed.* exclude (printed, corrected),
        printed.printed as printed_text,
        cast(printed.printed as double) as printed_value,
        recomputed.computed,
        0.5 * pow(10, -length(split_part(printed.printed, '.', 2))) as printed_tolerance,
        recomputed.input_tolerance,
        abs(recomputed.computed - printed_value) - 1e-9 as distance,
        -- A known difference is explained only while we still get the value that explains it.
        abs(recomputed.computed - cast(printed.corrected as double))
        <= 0.5 * pow(10, -length(split_part(printed.corrected, '.', 2))) as is_as_corrected
    from {{ ref('printed_figures') }} as printed
    left join {{ ref('int_series') }} as series
        on
            printed.paper = series.source
            and series.country_iso3 = 'BGD'
            and printed.dimension = series.dimension
            and printed.subgroup = series.subgroup
    left join recomputed
        on
            series.series_id = recomputed.series_id
            and printed.figure = recomputed.figure
            and printed.survey_id is not distinct from recomputed.survey_id
            and printed.from_survey_id is not distinct from recomputed.from_survey_id
            and printed.method is not distinct from recomputed.method
            and printed.detail is not distinct from recomputed.detail
)

select
    paper,
    location,
    from_survey_id,
    survey_id,
    dimension,
    subgroup,
    method,
    figure,
    detail,
    printed_value as printed,
    printed_text,
    computed,
    printed_tolerance,
    input_tolerance,
    case
        when distance <= printed_tolerance then 'match'
        when is_as_corrected then 'erratum'
        when distance <= printed_tolerance + input_tolerance then 'rounding'
        else 'unexplained'
    end as verdict,
    case
        when computed is null then 'Its inputs are not loaded. `warehouse build` loads them.'
        when verdict = 'erratum' then compared.reason
        when verdict = 'rounding' and is_as_corrected is null
            then coalesce(compared.reason, 'Within what the rounding of its inputs explains.')
        when verdict = 'rounding' then 'Within what the rounding of its inputs explains.'
        when verdict = 'unexplained' then 'Further off than rounding explains, for no known reason.'
    end as reason,
    case
        when method in (
            select methods.method from {{ ref('int_methods') }} as methods
            where methods.duration_measure is null
        ) then 'printed indices'
        when
            figure in ('effectiveness_from_mix', 'tmfr_from_schedule', 'asfr_on_cpr')
            or figure in ('terminations_after_8_weeks', 'infecundability_months', 'ci')
            then 'raw inputs'
        else 'derived inputs'
    end as recomputed_from
from compared
order by paper, location, survey_id, dimension, subgroup, figure, detail
