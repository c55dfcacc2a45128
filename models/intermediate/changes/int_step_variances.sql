with variances as (
    select * from {{ ref('int_variances') }}
    where method in (
        select methods.method from {{ ref('int_methods') }} as methods
        where methods.is_auto
    )
),

with_ends as (
    select
        steps.*,
        {{ logarithmic_mean('steps.from_tfr', 'steps.to_tfr') }} as mean_tfr,
        before.variance as from_own,
        after.variance as to_own,
        -- A nation's survey that takes Cc from its neighbours takes their error too.
        if(steps.dimension = 'total', avg(coalesce(from_own, to_own)) over series, null) as usual,
        pow(typical.added_error, 2) as added,
        coalesce(before.is_typical, true) as is_from_typical,
        coalesce(after.is_typical, true) as is_to_typical
    from {{ ref('int_steps') }} as steps
    left join variances as before
        on
            steps.from_population_id = before.population_id
            and coalesce(steps.index_name, 'tfr') = before.figure
    left join variances as after
        on
            steps.to_population_id = after.population_id
            and coalesce(steps.index_name, 'tfr') = after.figure
    left join {{ ref('typical_errors') }} as typical on steps.index_name = typical.figure
    window series as (partition by steps.series_id, steps.component)
)

select
    series_id,
    from_year,
    to_year,
    component,
    change_births,
    index_name,
    evidence,
    is_interpolated,
    mean_tfr,
    is_from_typical,
    is_to_typical,
    {% for end in ['from', 'to'] -%}
        if(
            index_name is null,
            {{ end }}_own,
            coalesce({{ end }}_own, usual) + if(is_{{ end }}_inexact, added, 0)
        ) as {{ end }}_variance,
    {% endfor -%}
    coalesce(lag(to_year) over steps = from_year, false) as follows_a_known_step,
    if(lead(from_year) over steps = to_year, lead(mean_tfr) over steps, 0) as next_mean_tfr
from with_ends
window steps as (partition by series_id, component order by from_year)
order by series_id
