select survey_label, source, method, cm, cc, ci, tfr_observed, is_poor_fit
from preferred_indices
where country = 'Bangladesh' and dimension = 'total'
order by survey_year;

select component, low_births, high_births, estimates, is_sign_agreed
from robustness
where country = 'Bangladesh' and dimension = 'total' and from_year = 2004 and to_year = 2014
order by component_order;

select source, method, cm, cc, ca, ci, tfr_predicted
from indices
where survey_id = 'BD2014DHS' and dimension = 'total'
order by source, method;

select survey_label, determinant, births_inhibited, share_percent
from effects
where source = 'haq2018' and method = 'classic'
order by survey_year, determinant_order;

select component, change_births, share_percent
from exact_decomposition
where source = 'haq2018' and method = 'classic' and basis = 'observed'
    and from_year = 1994 and to_year = 2014
order by component_order;

select subgroup, change_births, caveat
from decomposition
where source = 'haq2019' and method = 'published' and dimension = 'region'
    and basis = 'predicted' and component = 'contraception' and from_year = 1994 and to_year = 2014
order by change_births;

select component, gap_births
from gaps
where source = 'haq2019' and method = 'published' and survey_year = 2014
    and subgroup = 'Lowest' and basis = 'predicted'
order by component_order;

select country, world_region, survey_label, cc, cc_rank, cc_minus_median
from country_comparison
where source = 'south_asia' and method = 'classic_median' and is_latest
order by cc_rank;

select country, from_year, to_year, from_tfr, to_tfr, is_significant
from preferred_stalls
where is_stall and dimension = 'total'
order by country, from_year;

select lever, age, current_value, required_value, reason
from targets
where source = 'rabbi2018' and method = 'breastfeeding' and survey_year = 2014
order by lever_order;

select scenario, year, users, acceptors
from contraceptive_needs
where country = 'Bangladesh' and contraceptive = 'implant'
order by scenario, year;

select source, country, survey_label, missing
from coverage
where method = 'classic' and dimension = 'total' and not is_complete
order by source, country, survey_year;

select measure, value, unit, origin, sha256, loaded_at, citation
from measures
where source = 'haq2018' and survey_id = 'BD2014DHS'
order by measure;
