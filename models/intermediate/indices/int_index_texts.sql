-- The words that go with the indices: how each was obtained, or what it lacks.

with derivations as (
    select
        *,
        case
            when model = 'published' then concat_ws(': ', 'as printed', printed_cm_note)
            when model = 'revised' then 'fertility and exposure by age'
            when given_tmfr is not null then concat_ws(': ', 'TMFR as given', cm_note)
            when tmfr_from_schedule is null
                then concat_ws(': ', 'fertility and marriage at ages 15-44', cm_note)
            else concat_ws(': ', 'fertility and marriage by age', cm_note)
        end as cm_derivation,
        case model
            when 'published' then concat_ws(': ', 'as printed', printed_cc_note)
            when 'revised' then 'protection by age'
            else concat_ws(': ', coalesce(effectiveness_derivation, 'no users'), cc_note)
        end as cc_derivation,
        case
            when is_abortion_assumed and model != 'published' and abortion_ages is not null
                then 'assumed to be 1: no abortion rate' || {{ lacking_ages('abortion_ages') }}
            when is_abortion_assumed then 'assumed to be 1: no abortion rate'
            when model = 'published' then concat_ws(': ', 'as printed', printed_ca_note)
            when given_abortions is not null then concat_ws(': ', 'total abortion rate', ca_note)
            when abortions_from_schedule is not null
                then concat_ws(
                    ': ', 'abortion rates by age', if(abortion_ages < 64, '15-44', null), ca_note
                )
            when general_abortion is null
                then concat_ws(': ', 'general abortion rate at ages 15-44', ca_note)
            else concat_ws(': ', 'general abortion rate', ca_note)
        end as ca_derivation,
        if(
            model = 'published',
            concat_ws(': ', 'as printed', printed_ci_note),
            concat_ws(': ', duration_measure, ci_note)
        ) as ci_derivation
    from {{ ref('int_unchecked_indices') }}
),

lacks as (
    select
        *,
        case
            when model = 'published' then ['cm']
            when model = 'classic' and given_tmfr is not null
                then [if(tfr_observed is null, 'tfr', null)]
            when model = 'classic'
                then [
                    if(
                        fertility_ages & 63 = 63,
                        null,
                        'asfr_per_1000' || {{ lacking_ages('fertility_ages') }}
                    ),
                    if(
                        marriage_ages & 63 = 63,
                        null,
                        'married_percent' || {{ lacking_ages('marriage_ages') }}
                    )
                ]
            else [
                if(tfr_from_schedule is null, 'asfr_per_1000', null),
                if(has_exposure_schedule is not true, 'exposed_percent', null)
            ]
        end as cm_lacks,
        coalesce(given_effectiveness, itemised_percent, modern_percent) is not null
            as knows_methods,
        case model
            when 'published' then ['cc']
            when 'revised' then ['protected_percent']
            else [
                if(cpr_percent is null, 'cpr_percent', null),
                if(cpr_percent is null and knows_methods, null, 'effectiveness')
            ]
        end as cc_lacks,
        [
            if(held_tfr is null, 'tfr', null),
            if(births_averted is null, if(model = 'revised', duration_measure, 'cpr_percent'), null)
        ] as ca_lacks,
        [if(model = 'published', 'ci', duration_measure)] as ci_lacks
    from derivations
),

faults as (
    select
        *,
        list_filter([
            { 'name': 'Cm', 'raw': raw_cm, 'lacks': cm_lacks },
            { 'name': 'Cc', 'raw': raw_cc, 'lacks': cc_lacks },
            { 'name': 'Ca', 'raw': raw_ca, 'lacks': ca_lacks },
            { 'name': 'Ci', 'raw': raw_ci, 'lacks': ci_lacks },
            { 'name': 'Cp', 'raw': if(uses_cp, raw_cp, 1), 'lacks': ['childless_45_49_percent'] }
        ], lambda x: x.raw is null or x.raw <= 0 or x.raw > 1) as faults
    from lacks
)

select
    *,
    nullif(array_to_string(list_sort(list_distinct(list_transform(
        flatten(list_transform(faults, lambda x: if(x.raw is null, x.lacks, []))),
        lambda lack: split_part(lack, ' at ', 1)
    ))), ', '), '') as missing,
    nullif(concat_ws(
        ' ',
        nullif(array_to_string(list_transform(faults, lambda x: x.name || case
            when x.raw > 1 then ' is above 1.'
            when x.raw <= 0 then ' comes out as ' || round(x.raw, 3) || ', which is not positive.'
            when list_count(x.lacks) = 0 then ' is undefined: it would divide by zero.'
            else ' needs ' || array_to_string(x.lacks, ' and ') || '.'
        end), ' '), ''),
        -- The margin is for a dozen figures that are each rounded to one decimal.
        if(itemised_percent > cpr_percent + 1, 'The methods add up to more than prevalence.', null)
    ), '') as warning
from faults
