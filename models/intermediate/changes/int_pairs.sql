with calculations as (
    select
        indices.calculation_id,
        indices.purpose,
        indices.method,
        indices.is_interpolated,
        indices.tfr_predicted is not null as is_complete,
        indices.tfr_observed > 0 as is_observed,
        populations.*,
        {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
            if(indices.{{ name }} > 0, coalesce(indices.{{ name }}_derivation, ''), null)
                as {{ name }}_derivation,
        {% endfor -%}
        indices.is_abortion_assumed
    from {{ ref('int_indices') }} as indices
    inner join {{ ref('populations') }} as populations using (population_id)
    where
        (indices.purpose = 'survey' and (is_complete or (indices.is_reported and is_observed)))
        or (indices.purpose = 'rounding' and is_complete)
),

surveys as (
    select
        *,
        count(*) filter (where is_in_series)
            over (partition by series_id, method order by survey_year) as place
    from calculations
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
        if(
            perturbed.survey_year < other.survey_year,
            perturbed.calculation_id,
            other.calculation_id
        ) as from_calculation_id,
        if(
            perturbed.survey_year < other.survey_year,
            other.calculation_id,
            perturbed.calculation_id
        ) as to_calculation_id,
        null as is_consecutive
    from calculations as perturbed
    inner join surveys as other using (series_id, method)
    where
        perturbed.purpose = 'rounding'
        and other.is_complete
        and perturbed.survey_year != other.survey_year
),

sides as (
    select
        pairs.*,
        before.population_id as from_population_id,
        after.population_id as to_population_id,
        after.method,
        after.country_iso3,
        if(after.dimension = 'region', after.subgroup, null) as region,
        before.survey_year as from_year,
        after.survey_year as to_year,
        not before.is_complete or not after.is_complete as is_partial,
        {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
            before.{{ name }}_derivation as {{ name }}_was,
            after.{{ name }}_derivation as {{ name }}_became,
        {% endfor -%}
        {% for name in ['cm', 'cc', 'ci'] -%}
            {{ name }}_was is not null and {{ name }}_became is not null as has_{{ name }},
        {% endfor -%}
        -- In a partial pair, an abortion rate at one end only is an index that the other lacks.
        ca_was is not null and ca_became is not null
        and not (is_partial and before.is_abortion_assumed != after.is_abortion_assumed) as has_ca,
        before.is_interpolated != after.is_interpolated as is_one_interpolated
    from pairs
    inner join calculations as before on pairs.from_calculation_id = before.calculation_id
    inner join calculations as after on pairs.to_calculation_id = after.calculation_id
    where
        not is_partial
        or (
            before.is_observed and after.is_observed
            and (has_cm or has_cc or has_ci or (has_ca and not after.is_abortion_assumed))
        )
),

numbered as (
    select
        cast(row_number() over (order by from_calculation_id, to_calculation_id) as integer)
            as pair_id,
        *
    from sides
),

changed_derivations as (
    {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
        select
            pair_id,
            '{{ name | capitalize }}' as name,
            {{ name }}_was as was,
            {{ name }}_became as became
        from numbered
        where comparison != 'rounding' and has_{{ name }} and was != became
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

breaks as (
    select
        pair_id,
        true as is_of_method,
        'Change of method for ' || string_agg(name, ', ' order by name)
        || ': from "' || was || '" to "' || became || '".' as caveat
    from changed_derivations
    group by pair_id, was, became
    union all
    select
        numbered.pair_id,
        false as is_of_method,
        'Boundary change: ' || changes.description || '.' as caveat
    from numbered
    inner join {{ ref('boundary_changes') }} as changes
        on numbered.country_iso3 = changes.country_iso3 and numbered.region = changes.subgroup
    where numbered.from_year < changes.first_year and changes.first_year <= numbered.to_year
    union all
    select
        pair_id,
        true as is_of_method,
        'The inputs of only one side are interpolated.' as caveat
    from numbered
    where is_one_interpolated
    union all
    select
        pair_id,
        false as is_of_method,
        'Partial: the unexplained part also holds ' || coalesce(nullif(concat_ws(
            ', ',
            if(has_cm, null, 'marriage (Cm)'),
            if(has_cc, null, 'contraception (Cc)'),
            if(has_ca, null, 'abortion (Ca)'),
            if(has_ci, null, 'infecundability (Ci)')
        ), ''), 'sterility (Cp)') || ', unknown at one end or both.' as caveat
    from numbered
    where is_partial
),

caveats as (
    select
        pair_id,
        bool_or(is_of_method) as has_method_break,
        string_agg(caveat, ' ' order by caveat) as caveat
    from breaks
    group by pair_id
)

select
    pair_id,
    numbered.comparison,
    numbered.method,
    numbered.from_calculation_id,
    numbered.to_calculation_id,
    numbered.from_population_id,
    numbered.to_population_id,
    numbered.is_consecutive,
    numbered.is_partial,
    numbered.has_ca,
    cast(has_cm as integer) + cast(has_cc as integer) + cast(has_ci as integer) as indices_known,
    coalesce(caveats.has_method_break, false) as has_method_break,
    caveats.caveat
from numbered
left join caveats using (pair_id)
