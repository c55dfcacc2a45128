select year, own.tfr, region.tfr as median_tfr, region.countries
from analytics.country_years as own
join analytics.region_years as region using (world_region, year)
where country = 'Bangladesh' order by year;

select other.country, other.tfr, other.cpr_percent
from analytics.country_years as own
join analytics.country_years as other using (year)
where own.country = 'Bangladesh' and year = 2004
order by abs(other.tfr - own.tfr) limit 5;

select component, sum(change_births) as births from analytics.changes
where country = 'Bangladesh' and from_year >= 2004 group by component;

select component, gap_births from analytics.country_gaps
where country = 'Bangladesh' and other_country = 'Nepal';

select subgroup, tfr, cpr_percent, cc from analytics.subgroup_indicators
where survey_id = 'BD2022DHS' and dimension = 'region' order by tfr;

select contraceptive, use_percent from analytics.method_mix
where survey_id = 'BD2022DHS' order by use_percent desc;

select age, sum(change_births) as births from analytics.age_changes
where country = 'Bangladesh' group by age order by age;

select value, evidence, source, citation, other_low, other_high from analytics.provenance
where survey_id = 'BD2014DHS' and dimension = 'total' and measure = 'cpr_percent';

select source, method, cm, cc, ca, ci, tfr_predicted from indices
where survey_id = 'BD2014DHS' and dimension = 'total' order by source, method;
