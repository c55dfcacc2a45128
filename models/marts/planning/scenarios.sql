with indices as (select * from {{ ref('int_calculated_indices') }}),

compared as (
    select
        after.scenario,
        after.population_id,
        before.cm as cm_before,
        before.cc as cc_before,
        before.ca as ca_before,
        before.ci as ci_before,
        before.tfr_predicted as tfr_predicted_before,
        before.tfr_observed,
        after.cm,
        after.cc,
        after.ca,
        after.ci,
        after.tfr_predicted,
        -- An index that is unknown both before and after has not changed.
        before.tfr_observed
        * (after.total_fecundity / before.total_fecundity)
        * if(coalesce(after.cm, before.cm) is null, 1, after.cm / before.cm)
        * if(coalesce(after.cc, before.cc) is null, 1, after.cc / before.cc)
        * if(coalesce(after.ca, before.ca) is null, 1, after.ca / before.ca)
        * if(coalesce(after.ci, before.ci) is null, 1, after.ci / before.ci)
        * (after.cp_in_product / before.cp_in_product) as tfr_scaled,
        after.warning
    from indices as after
    inner join indices as before using (population_id, method)
    where after.purpose = 'scenario' and before.purpose = 'survey'
)

select
    saved.scenario,
    saved.settings,
    labels.*,
    saved.method,
    compared.* exclude (scenario, population_id, warning),
    if(
        compared.scenario is null,
        'It needs source ' || saved.source || ', survey ' || saved.survey_id || ' and method '
        || saved.method || ', and one of them has been removed.',
        compared.warning
    ) as warning
from {{ ref('int_scenarios') }} as saved
left join compared on saved.scenario = compared.scenario
left join {{ ref('int_labels') }} as labels on compared.population_id = labels.population_id
order by saved.scenario
