-- A survey's own sampling errors where the record has them. Else a nation takes typical ones.

with k as (
    {{ constants(['usual_rounding_error']) }}
),

figures as (
    select
        population_id,
        indices.method,
        populations.dimension = 'total' as is_nation,
        indices.cpr_percent / 100 as u,
        unnest(['tfr', 'cm', 'cc', 'ca', 'ci']) as figure,
        unnest([indices.tfr_observed, indices.cm, indices.cc, indices.ca, indices.ci]) as value,
        unnest([errors.tfr_observed_se, errors.cm_se, errors.cc_se, errors.ca_se, errors.ci_se])
            as own_error
    from {{ ref('int_indices') }} as indices
    inner join {{ ref('int_standard_errors') }} as errors using (calculation_id, population_id)
    inner join {{ ref('int_populations') }} as populations using (population_id)
    where
        populations.dimension = 'total'
        or coalesce(errors.tfr_observed_se, errors.cm_se, errors.cc_se, errors.ci_se) is not null
),

relative as (
    select
        figures.*,
        typical.added_error,
        coalesce(
            figures.own_error / nullif(figures.value, 0),
            if(figures.is_nation, typical.sampling_error, null),
            -- The error of Cc is 1 − Cc times the relative error of prevalence.
            case
                when not figures.is_nation or figure != 'cc' then null
                when figures.u = 0 then 0
                else
                    (1 - figures.value) / figures.value
                    * sqrt(greatest(1 - figures.u, 0) / figures.u / typical.effective_sample)
            end
        ) as relative_error
    from figures
    inner join {{ ref('typical_errors') }} as typical using (figure)
)

select
    population_id,
    method,
    figure,
    own_error is null as is_typical,
    -- Of the TFR itself, with its rounding if it has one decimal. Of an index, its logarithm's.
    if(
        figure = 'tfr',
        pow(relative_error * value, 2)
        + if(abs(value - round(value, 1)) < 1e-9, pow(2 * k.usual_rounding_error, 2) / 12, 0),
        pow(relative_error, 2)
    ) as variance,
    pow(added_error, 2) as added_variance
from relative
cross join k
where variance is not null
