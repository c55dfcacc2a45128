with k as (
    {{ constants(['longest_borrowing_years']) }}
),

members as (select * from {{ source('store', 'combinations') }}),

offers as (
    select * from {{ ref('int_offers') }}
    where source in (select members.member from members)
),

bases as (
    select
        members.source as combination,
        populations.survey_id,
        populations.dimension,
        populations.subgroup,
        surveys.country_iso3,
        surveys.survey_year,
        list(offers.need) || if(bool_or(offers.gives_prevalence), ['prevalence'], []) as has
    from members
    inner join {{ source('store', 'populations') }} as populations
        on members.member = populations.source
    inner join {{ ref('int_surveys') }} as surveys on populations.survey_id = surveys.survey_id
    left join offers
        on
            populations.source = offers.source
            and populations.survey_id = offers.survey_id
            and populations.dimension = offers.dimension
            and populations.subgroup = offers.subgroup
    where members.position = 0
    group by
        members.source, populations.survey_id, populations.dimension, populations.subgroup,
        surveys.country_iso3, surveys.survey_year
),

-- A survey borrows only where it has no way of its own to the index, and only from the same
-- country and subgroup.
candidates as (
    select
        bases.*,
        members.position,
        offers.source as filled_from,
        offers.input_group,
        offers.need,
        offers.preference,
        offers.survey_id as lender_id,
        offers.survey_year as lender_year,
        offers.survey_label as lender_label,
        greatest(offers.first_year - bases.survey_year, bases.survey_year - offers.last_year, 0)
            as distance,
        if(distance = 0, 0, sign(offers.survey_year - bases.survey_year)) as side,
        (distance, lender_id != bases.survey_id, -offers.first_year, offers.survey_type, lender_id)
            as remoteness
    from bases
    inner join members on bases.combination = members.source and members.position > 0
    inner join offers
        on
            members.member = offers.source
            and bases.country_iso3 = offers.country_iso3
            and bases.dimension = offers.dimension
            and bases.subgroup = offers.subgroup
    cross join k
    where
        distance <= k.longest_borrowing_years
        and not list_contains(bases.has, offers.need)
        and not (
            offers.need in ('tmfr', 'fertility_by_age', 'marriage_by_age')
            and (
                list_contains(bases.has, 'tmfr')
                or list_has_all(bases.has, ['fertility_by_age', 'marriage_by_age'])
            )
        )
),

-- The period that holds the year; else the nearest, and the nearest on the other side.
nearest as (
    select * from candidates
    qualify row_number() over (
        partition by combination, survey_id, dimension, subgroup, position, input_group
        order by remoteness
    ) = 1
),

opposite as (
    select
        combination,
        survey_id,
        dimension,
        subgroup,
        position,
        input_group,
        -side as side,
        arg_min(lender_id, remoteness) as other_id,
        arg_min(lender_year, remoteness) as other_year,
        arg_min(lender_label, remoteness) as other_label
    from candidates
    where candidates.side != 0
    group by combination, survey_id, dimension, subgroup, position, input_group, candidates.side
),

first_fillers as (
    select * from nearest
    qualify rank() over (
        partition by combination, survey_id, dimension, subgroup, need
        order by position, preference
    ) = 1
),

-- Cm comes from a TMFR or from two schedules, whichever the earlier fillers complete.
routes as (
    select
        *,
        min(position) filter (where need = 'tmfr') over population as tmfr_at,
        {% for need in ['fertility_by_age', 'marriage_by_age'] -%}
            if(
                list_contains(has, '{{ need }}'),
                0,
                coalesce(min(position) filter (where need = '{{ need }}') over population, 1e9)
            ) as {{ need }}_at,
        {% endfor -%}
        coalesce(tmfr_at < greatest(fertility_by_age_at, marriage_by_age_at), false) as is_by_tmfr
    from first_fillers
    window population as (partition by combination, survey_id, dimension, subgroup)
)

select
    combination,
    survey_id,
    dimension,
    subgroup,
    input_group,
    filled_from,
    lender_id,
    other_id,
    coalesce((survey_year - lender_year) / (other_year - lender_year), 0) as other_weight,
    if(
        other_id is null,
        'For ' || lender_label,
        'Between ' || least(lender_label, other_label) || ' and '
        || greatest(lender_label, other_label)
    ) as note
from routes
left join opposite using (combination, survey_id, dimension, subgroup, position, input_group, side)
where
    need not in ('tmfr', 'fertility_by_age', 'marriage_by_age') or (need = 'tmfr') = is_by_tmfr
