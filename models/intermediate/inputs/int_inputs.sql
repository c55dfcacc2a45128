with set_values as (select * from {{ ref('int_values') }}),

totals as (
    select
        input_set_id,
        max(value) filter (where measure = 'tfr') as tfr,
        max(value) filter (where measure = 'tmfr') as tmfr,
        max(value) filter (where measure = 'cpr_percent') as cpr_percent,
        max(value) filter (where measure = 'effectiveness') as effectiveness,
        max(value) filter (where contraceptive = 'any_modern') as modern_percent,
        max(value) filter (where starts_with(contraceptive, 'any_traditional'))
            as traditional_percent,
        max(value) filter (where measure = 'total_abortion_rate') as total_abortion_rate,
        max(value) filter (where measure = 'abortion_rate_per_1000') / 1000 as general_abortion,
        max(value) filter (where measure = 'childless_45_49_percent') as childless_45_49_percent,
        max(value) filter (where measure = 'cm') as printed_cm,
        max(value) filter (where measure = 'cc') as printed_cc,
        max(value) filter (where measure = 'ca') as printed_ca,
        max(value) filter (where measure = 'ci') as printed_ci
    from set_values
    where age is null
    group by input_set_id
),

general_rates as (
    select
        input_set_id,
        abortion as general_abortion_15_44
    from {{ ref('int_ages') }}
    where age = '15-44' and abortion is not null
),

ages as (
    select
        *,
        age != '45-49' as is_under_45,
        case
            when married > 0 then fertility / married
            when married = 0 and fertility = 0 then 0
        end as marital_fertility
    from {{ ref('int_ages') }}
    inner join {{ ref('age_weights') }} using (age)
),

-- A sum needs every age group, or at least those to 44, past which few are born.
-- Sums are ordered, so the result is deterministic.
schedules as (
    select
        input_set_id,
        {% for name in ['fertility', 'married', 'abortion'] -%}
            count({{ name }}) filter (where is_under_45) = 6 as has_{{ name }}_schedule,
            array_to_string(list_filter(
                ['15-19', '20-24', '25-29', '30-34', '35-39', '40-44'],
                lambda needed: not list_contains(
                    list(age) filter (where {{ name }} is not null), needed
                )
            ), ', ') as {{ name }}_ages_lacking,
        {% endfor -%}
        count(abortion) = 7 as has_abortion_45_49,
        if(count(fertility) = 7, 5 * sum(fertility order by age), null) as tfr_from_schedule,
        if(has_abortion_schedule, 5 * sum(abortion order by age), null) as abortions_from_schedule,
        5 * sum(fertility order by age) filter (where is_under_45) as tfr_15_44,
        if(
            count(marital_fertility) filter (where age between '20-24' and '40-44') = 5,
            5 * sum(marital_fertility order by age) filter (where age between '20-24' and '40-44'),
            null
        ) as tmfr_20_44,
        max(fertility) filter (where age = '15-19') as fertility_15_19,
        max(married) filter (where age = '15-19') as married_15_19,
        max(marital_fertility) filter (where age = '15-19') as marital_fertility_15_19,
        max(marital_fertility) filter (where age = '20-24') as marital_fertility_20_24,
        if(
            count(marital_fertility) filter (where age != '15-19') = 6,
            5 * sum(marital_fertility order by age) filter (where age != '15-19'),
            null
        ) as tmfr_20_49
    from ages
    group by input_set_id
)

select
    input_set_id,
    coalesce(totals.tfr, schedules.tfr_from_schedule) as tfr_observed,
    coalesce(totals.cpr_percent, totals.modern_percent + totals.traditional_percent)
        as cpr_percent,
    totals.tmfr as given_tmfr,
    totals.effectiveness as given_effectiveness,
    totals.total_abortion_rate as given_abortions,
    totals.* exclude (
        input_set_id, tfr, cpr_percent, tmfr, effectiveness, total_abortion_rate,
        traditional_percent
    ),
    schedules.* exclude (input_set_id),
    general_rates.general_abortion_15_44
from {{ ref('int_input_sets') }}
left join totals using (input_set_id)
left join general_rates using (input_set_id)
left join schedules using (input_set_id)
