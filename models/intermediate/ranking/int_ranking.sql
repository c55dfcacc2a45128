-- Among the rows that can answer what was asked, those with the lowest `rank` do. The merged
-- record comes first, so the rest decides only what it cannot answer, or within a named source.

with facts as (
    select
        populations.*,
        indices.method,
        methods.method_order,
        indices.is_reported,
        indices.tfr_observed,
        indices.cp_in_product,
        indices.cm_derivation,
        indices.cm_route,
        indices.cm_recipe,
        indices.missing,
        indices.tfr_observed is not null and coalesce(
            indices.cc * indices.effectiveness,
            indices.infecundability_months,
            indices.cm * indices.tfr_from_schedule * indices.married_15_19_percent
        ) is not null as has_lever,
        surveys.survey_class,
        surveys.is_estimate,
        methods.is_default or methods.is_auto as is_default,
        -- A bundled method that has the Cc of the default.
        indices.uses_prevalence and not methods.is_users and not methods.is_auto as is_like_default,
        list_count([indices.cm, indices.cc, indices.ci]) as indices_known,
        -- An assumption counts twice, so that a borrowed abortion rate beats none.
        cast(indices.is_abortion_assumed as integer)
        {% for name in ['cm', 'cc', 'ca', 'ci'] -%}
            + cast(coalesce(
                indices.{{ name }}_evidence != 'measured'
                or (indices.{{ name }} > 0 and indices.is_{{ name }}_indirect),
                false
            ) as integer)
        {% endfor -%}
            as inputs_not_measured,
        count(*) over (
            partition by populations.series_id, indices.method order by indices_known desc
        ) as series_length
    from {{ ref('int_indices') }} as indices
    inner join {{ ref('int_populations') }} as populations using (population_id)
    inner join {{ ref('int_surveys') }} as surveys using (survey_id)
    inner join {{ ref('int_methods') }} as methods using (method)
    -- A population with a TFR and no index is ranked too, under the default method.
    where
        indices.purpose = 'survey'
        and (indices.is_reported or methods.is_default or methods.is_auto)
)

select
    * exclude (country, sort_order, parent_subgroup, level, is_parent, is_disjoint),
    row_number() over (
        partition by country_iso3
        order by
            is_merged desc,
            survey_class asc,
            indices_known desc,
            survey_year desc,
            inputs_not_measured asc,
            series_length desc,
            method_order asc,
            source asc,
            method asc,
            population_id asc
    ) as rank
from facts
order by country_iso3, dimension
