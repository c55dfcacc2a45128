-- A period is the sum of its steps. Each survey in it weighs w = L of the step before it, less L of
-- the step after it, and a part's variance is the sum of w² Var(ln C).

with steps as (select * from {{ ref('int_step_variances') }}),

spans as (
    select
        series_id,
        from_year,
        to_year,
        from_variance,
        to_variance,
        is_from_typical,
        is_to_typical
    from steps
    where index_name is null
),

periods as (
    select
        series_id,
        earlier.from_year,
        later.to_year,
        earlier.from_variance + later.to_variance as total_variance,
        earlier.is_from_typical or later.is_to_typical as is_total_typical
    from spans as earlier
    inner join spans as later using (series_id)
    where earlier.from_year <= later.from_year
),

parts as (
    select
        series_id,
        periods.from_year,
        periods.to_year,
        periods.total_variance,
        periods.is_total_typical,
        steps.component,
        steps.index_name,
        sum(steps.change_births order by steps.from_year) as births,
        count(*) as known_steps,
        min(steps.from_year) as known_from_year,
        max(steps.to_year) as known_to_year,
        bool_or(steps.is_interpolated) as is_interpolated,
        -- An estimate is weaker than a link, and a link than a measure, as their names sort.
        min(steps.evidence) as evidence,
        bool_or(steps.is_from_typical or steps.is_to_typical) as is_typical,
        count(steps.from_variance + steps.to_variance) = count(*) as has_errors,
        sum(
            case
                when steps.follows_a_known_step and steps.from_year > periods.from_year then 0
                else pow(steps.mean_tfr, 2) * steps.from_variance
            end
            + case
                when steps.to_year < periods.to_year
                    then pow(steps.mean_tfr - steps.next_mean_tfr, 2)
                else pow(steps.mean_tfr, 2)
            end
            * steps.to_variance
            order by steps.from_year
        ) as variance
    from periods
    inner join steps using (series_id)
    where steps.from_year >= periods.from_year and steps.to_year <= periods.to_year
    group by all
)

select
    series_id,
    from_year,
    to_year,
    component,
    births,
    case
        when index_name is not null then case when has_errors then sqrt(variance) end
        when component = 'unexplained' and bool_and(has_errors or index_name is null) over period
            then sqrt(
                total_variance
                + sum(case when index_name is null then 0 else variance end) over period
            )
    end as standard_error,
    sqrt(total_variance) as total_standard_error,
    is_total_typical or bool_or(is_typical and index_name is not null) over period
        as is_error_typical,
    evidence,
    is_interpolated,
    cast(known_steps as integer) as known_steps,
    known_from_year,
    known_to_year
from parts
window period as (partition by series_id, from_year, to_year)
