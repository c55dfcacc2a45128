with calculations as (
    select
        indices.calculation_id,
        indices.purpose,
        indices.method,
        indices.is_auto,
        indices.is_interpolated,
        indices.tfr_predicted is not null as is_complete,
        indices.tfr_observed > 0 as is_observed,
        populations.*,
        {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
            if(indices.{{ name }} > 0, struct_pack(
                route := if(indices.is_auto, indices.{{ name }}_route, null),
                recipe := if(indices.is_auto, null, indices.{{ name }}_recipe),
                evidence := indices.{{ name }}_own_evidence,
                estimator := indices.{{ name }}_estimator,
                lender := indices.{{ name }}_lender,
                estimates_hash := indices.{{ name }}_estimates_hash,
                derivation := indices.{{ name }}_derivation
            ), null) as {{ name }},
        {% endfor -%}
        indices.is_abortion_assumed
    from {{ ref('int_indices') }} as indices
    inner join {{ ref('int_populations') }} as populations using (population_id)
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
    -- The merged record's gaps take their own routes, in `int_gap_ratios`.
    where nation.dimension = 'total' and part.dimension != 'total' and not part.is_auto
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
        before.is_complete and after.is_complete as is_complete,
        {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
            before.{{ name }} as {{ name }}_was,
            after.{{ name }} as {{ name }}_became,
            {{ name }}_was is not null and {{ name }}_became is not null as has_{{ name }},
            has_{{ name }}
            and coalesce(before.{{ name }}.route, '') = coalesce(after.{{ name }}.route, '')
            and (
                {{ explains_a_change('before.' ~ name, 'after.' ~ name) }}
                -- Where abortion is assumed at both ends, its part is zero.
                or (
                    before.{{ name }}.evidence = 'assumed' and after.{{ name }}.evidence = 'assumed'
                )
            ) as {{ name }}_explains,
        {% endfor -%}
        before.is_interpolated != after.is_interpolated as is_one_interpolated
    from pairs
    inner join calculations as before on pairs.from_calculation_id = before.calculation_id
    inner join calculations as after on pairs.to_calculation_id = after.calculation_id
    where
        (before.is_complete and after.is_complete)
        or (
            before.is_observed and after.is_observed
            and (
                has_cm or has_cc or has_ci
                or (has_ca and not before.is_abortion_assumed and not after.is_abortion_assumed)
            )
        )
),

numbered as (
    select
        cast(row_number() over (order by from_calculation_id, to_calculation_id) as integer)
            as pair_id,
        *,
        not(is_complete and cm_explains and cc_explains and ca_explains and ci_explains)
            as is_partial
    from sides
),

changed_recipes as (
    {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
        select
            pair_id,
            '{{ name | capitalize }}' as name,
            {{ name }}_was.derivation as was,
            {{ name }}_became.derivation as became
        from numbered
        where
            comparison != 'rounding' and {{ name }}_explains
            and (
                {{ name }}_was.recipe is distinct from {{ name }}_became.recipe
                or {{ name }}_was.estimator is distinct from {{ name }}_became.estimator
            )
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

breaks as (
    select
        pair_id,
        true as is_of_method,
        'Change of method for ' || string_agg(name, ', ' order by name)
        || if(was = became, '.', ': from "' || was || '" to "' || became || '".') as caveat
    from changed_recipes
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
            if(cm_explains, null, 'marriage (Cm)'),
            if(cc_explains, null, 'contraception (Cc)'),
            if(ca_explains, null, 'abortion (Ca)'),
            if(ci_explains, null, 'infecundability (Ci)')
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
    numbered.is_complete,
    numbered.cm_explains,
    numbered.cc_explains,
    numbered.ca_explains,
    numbered.ci_explains,
    cast(has_cm as integer) + cast(has_cc as integer) + cast(has_ci as integer) as indices_known,
    coalesce(caveats.has_method_break, false) as has_method_break,
    caveats.caveat
from numbered
left join caveats using (pair_id)
