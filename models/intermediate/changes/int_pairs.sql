with complete as (
    select
        indices.calculation_id,
        indices.purpose,
        indices.method,
        indices.is_interpolated,
        populations.*,
        [
            indices.cm_derivation, indices.cc_derivation,
            indices.ca_derivation, indices.ci_derivation
        ] as derivations
    from {{ ref('int_indices') }} as indices
    inner join {{ ref('populations') }} as populations using (population_id)
    where indices.tfr_predicted is not null and indices.purpose in ('survey', 'rounding')
),

surveys as (
    select
        *,
        count(*) filter (where is_in_series)
            over (partition by series_id, method order by survey_year) as place
    from complete
    where purpose = 'survey'
),

pairs as (
    select
        'time' as comparison,
        earlier.calculation_id as from_calculation_id,
        later.calculation_id as to_calculation_id,
        later.place = earlier.place + 1 as is_consecutive
    from surveys as earlier
    inner join surveys as later using (series_id, method, is_in_series)
    where is_in_series and earlier.survey_year < later.survey_year
    union all
    select
        'gap' as comparison,
        nation.calculation_id as from_calculation_id,
        part.calculation_id as to_calculation_id,
        null as is_consecutive
    from surveys as nation
    inner join surveys as part using (source, survey_id, method)
    where nation.dimension = 'total' and part.dimension != 'total'
    union all
    select
        'rounding' as comparison,
        if(perturbed.survey_year < other.survey_year, perturbed.calculation_id, other.calculation_id) as from_calculation_id,
        if(perturbed.survey_year < other.survey_year, other.calculation_id, perturbed.calculation_id) as to_calculation_id,
        null as is_consecutive
    from complete as perturbed
    inner join surveys as other using (series_id, method)
    where perturbed.purpose = 'rounding' and perturbed.survey_year != other.survey_year
),

sides as (
    select
        cast(row_number() over (order by pairs.from_calculation_id, pairs.to_calculation_id) as integer) as pair_id,
        pairs.*,
        before.population_id as from_population_id,
        after.population_id as to_population_id,
        after.method,
        after.country_iso3,
        if(after.dimension = 'region', after.subgroup, null) as region,
        before.survey_year as from_year,
        after.survey_year as to_year,
        before.derivations as from_derivations,
        after.derivations as to_derivations,
        before.is_interpolated != after.is_interpolated as is_one_interpolated
    from pairs
    inner join complete as before on pairs.from_calculation_id = before.calculation_id
    inner join complete as after on pairs.to_calculation_id = after.calculation_id
),

changed_derivations as (
    select
        pair_id,
        unnest(['Cm', 'Cc', 'Ca', 'Ci']) as name,
        unnest(from_derivations) as was,
        unnest(to_derivations) as became
    from sides
    where comparison != 'rounding' and from_derivations != to_derivations
),

breaks as (
    select
        pair_id,
        'Change of method for ' || string_agg(name, ', ' order by name)
        || ': from "' || was || '" to "' || became || '".' as caveat
    from changed_derivations
    where was != became
    group by pair_id, was, became
    union all
    select
        sides.pair_id,
        'Boundary change: ' || changes.description || '.' as caveat
    from sides
    inner join {{ ref('boundary_changes') }} as changes
        on sides.country_iso3 = changes.country_iso3 and sides.region = changes.subgroup
    where sides.from_year < changes.first_year and changes.first_year <= sides.to_year
    union all
    select
        pair_id,
        'The inputs of only one side are interpolated.' as caveat
    from sides
    where is_one_interpolated
),

caveats as (
    select
        pair_id,
        string_agg(caveat, ' ' order by caveat) as caveat
    from breaks
    group by pair_id
)

select
    pair_id,
    sides.comparison,
    sides.method,
    sides.from_calculation_id,
    sides.to_calculation_id,
    sides.from_population_id,
    sides.to_population_id,
    sides.is_consecutive,
    caveats.caveat
from sides
left join caveats using (pair_id)
