# One file, so that a column is described once and then referred to.
models:
  - name: survey_indicators
    description: >
      One row per survey, with its national figures and indices.
    data_tests:
      - grain:
          name: survey_indicators_grain
          arguments:
            columns: [survey_id]
    columns:
      - &survey_id
        name: survey_id
        data_type: varchar
        description: '{{ doc("survey_id") }}'
      - &country_iso3
        name: country_iso3
        data_type: varchar
        description: '{{ doc("country_iso3") }}'
        data_tests:
          - relationships: {arguments: {to: ref('analytics_countries'), field: country_iso3}}
      - &country
        name: country
        data_type: varchar
        description: '{{ doc("country") }}'
      - &world_region
        name: world_region
        data_type: varchar
        description: '{{ doc("world_region") }}'
      - &survey_label
        name: survey_label
        data_type: varchar
        description: '{{ doc("survey_label") }}'
      - &survey_year
        name: survey_year
        data_type: integer
        description: '{{ doc("survey_year") }}'
      - &survey_date
        name: survey_date
        data_type: date
        description: 1 July of the survey's year, for a time axis.
      - &survey_type
        name: survey_type
        data_type: varchar
        description: DHS, MICS, MIS and so on, where it is known.
      - &is_latest
        name: is_latest
        data_type: boolean
        description: Whether it is the country's latest full survey with a TFR or, for a subgroup, its latest full survey with that dimension.
      - &tfr
        name: tfr
        data_type: double
        description: Total fertility rate, in births per woman.
      - &wanted_tfr
        name: wanted_tfr
        data_type: double
        description: The TFR without the births that exceeded the mother's ideal number.
      - &cpr_percent
        name: cpr_percent
        data_type: double
        description: '{{ doc("cpr_percent") }}'
      - &modern_percent
        name: modern_percent
        data_type: double
        description: Use of any modern method, in percent of married women.
      - &unmet_need_percent
        name: unmet_need_percent
        data_type: double
        description: Unmet need for family planning, in percent of married women.
      - &demand_percent
        name: demand_percent
        data_type: double
        description: Prevalence plus unmet need, in percent of married women.
      - &cm
        name: cm
        data_type: double
        description: '{{ doc("cm") }}'
      - &cc
        name: cc
        data_type: double
        description: '{{ doc("cc") }}'
      - &ca
        name: ca
        data_type: double
        description: '{{ doc("ca") }}'
      - &ci
        name: ci
        data_type: double
        description: '{{ doc("ci") }}'
      - &tfr_predicted
        name: tfr_predicted
        data_type: double
        description: '{{ doc("tfr_predicted") }}'
      - &is_poor_fit
        name: is_poor_fit
        data_type: boolean
        description: '{{ doc("is_poor_fit") }}'
      - &cm_route
        name: cm_route
        data_type: varchar
        description: '{{ doc("cm_route") }}'
      - &cm_evidence
        name: cm_evidence
        data_type: varchar
        description: '{{ doc("index_evidence") }}'
      - &cm_se
        name: cm_se
        data_type: double
        description: '{{ doc("cm_se") }}'
      - &cc_route
        name: cc_route
        data_type: varchar
        description: '{{ doc("cc_route") }}'
      - &cc_evidence
        name: cc_evidence
        data_type: varchar
        description: '{{ doc("index_evidence") }}'
      - &cc_se
        name: cc_se
        data_type: double
        description: '{{ doc("cc_se") }}'
      - &ca_route
        name: ca_route
        data_type: varchar
        description: '{{ doc("ca_route") }}'
      - &ca_evidence
        name: ca_evidence
        data_type: varchar
        description: '{{ doc("index_evidence") }}'
      - &ca_se
        name: ca_se
        data_type: double
        description: '{{ doc("ca_se") }}'
      - &ci_route
        name: ci_route
        data_type: varchar
        description: '{{ doc("ci_route") }}'
      - &ci_evidence
        name: ci_evidence
        data_type: varchar
        description: '{{ doc("index_evidence") }}'
      - &ci_se
        name: ci_se
        data_type: double
        description: '{{ doc("ci_se") }}'
      - &tfr_se
        name: tfr_se
        data_type: double
        description: Design-based standard error of the TFR.
      - &adolescent_birth_rate_per_1000
        name: adolescent_birth_rate_per_1000
        data_type: double
        description: Births a year per 1,000 women aged 15-19 (SDG indicator 3.7.2).
      - &demand_satisfied_percent
        name: demand_satisfied_percent
        data_type: double
        description: Modern use as a percent of demand (SDG indicator 3.7.1, for married women).
  - name: subgroup_indicators
    description: >
      One row per survey and subgroup. The subgroups of one survey and dimension do not overlap.
    data_tests:
      - references:
          name: subgroup_indicators_has_known_subgroups
          arguments: {to: ref('subgroups'), columns: [dimension, subgroup]}
      - grain:
          name: subgroup_indicators_grain
          arguments:
            columns: [survey_id, dimension, subgroup]
    columns:
      - *survey_id
      - &dimension
        name: dimension
        data_type: varchar
        description: '{{ doc("dimension") }}'
      - &subgroup
        name: subgroup
        data_type: varchar
        description: '{{ doc("subgroup") }}'
      - *country_iso3
      - *country
      - *world_region
      - *survey_label
      - *survey_year
      - *survey_date
      - *survey_type
      - *is_latest
      - *tfr
      - *wanted_tfr
      - *cpr_percent
      - *modern_percent
      - *unmet_need_percent
      - *demand_percent
      - *cm
      - *cc
      - *ca
      - *ci
      - *tfr_predicted
      - *is_poor_fit
      - *cm_route
      - *cm_evidence
      - *cm_se
      - *cc_route
      - *cc_evidence
      - *cc_se
      - *ca_route
      - *ca_evidence
      - *ca_se
      - *ci_route
      - *ci_evidence
      - *ci_se
      - *tfr_se
      - *adolescent_birth_rate_per_1000
      - *demand_satisfied_percent
  - name: age_indicators
    description: >
      One row per survey and five-year age group.
    data_tests:
      - grain:
          name: age_indicators_grain
          arguments:
            columns: [survey_id, age]
    columns:
      - *survey_id
      - *country_iso3
      - *country
      - *world_region
      - *survey_year
      - &age
        name: age
        data_type: varchar
        description: Age group, in years.
      - name: asfr_per_1000
        data_type: double
        description: Births a year per 1,000 women of this age.
      - name: married_percent
        data_type: double
        description: Percent of women of this age who are married or in a union.
      - *cpr_percent

  - name: method_mix
    description: >
      One row per survey and contraceptive. Use that is not itemised counts as other. A country's
      latest survey may have no rows here, so take its latest year in this table.
    data_tests:
      - grain:
          name: method_mix_grain
          arguments:
            columns: [survey_id, contraceptive]
    columns:
      - *survey_id
      - *country_iso3
      - *country
      - *world_region
      - *survey_year
      - &contraceptive
        name: contraceptive
        data_type: varchar
        description: '{{ doc("contraceptive") }}'
        data_tests:
          - relationships: {arguments: {to: ref('contraceptives'), field: contraceptive}}
      - name: use_percent
        data_type: double
        description: Percent of married women who use it. A survey's rows add up to its prevalence.

  - name: changes
    description: >
      One row per country, step between consecutive full surveys, and component. A country's sum
      over any period is its change in TFR. To pool countries, use `area_changes`.
    data_tests:
      - grain:
          name: changes_grain
          arguments:
            columns: [country_iso3, from_year, to_year, component]
    columns:
      - *country_iso3
      - *country
      - *world_region
      - &from_year
        name: from_year
        data_type: integer
        description: '{{ doc("from_year") }}'
      - &to_year
        name: to_year
        data_type: integer
        description: '{{ doc("to_year") }}'
      - &from_survey_id
        name: from_survey_id
        data_type: varchar
        description: '{{ doc("from_survey_id") }}'
      - &to_survey_id
        name: to_survey_id
        data_type: varchar
        description: '{{ doc("to_survey_id") }}'
      - &component
        name: component
        data_type: varchar
        description: marriage, contraception, abortion, infecundability or unexplained. One that is not known has no row. A step that knows none is one row, not_split.
      - &change_births
        name: change_births
        data_type: double
        description: Its part of the change in TFR, in births per woman.
      - &is_interpolated
        name: is_interpolated
        data_type: boolean
        description: Whether one of the two surveys lacks this index, and takes it from its neighbours.

  - name: subgroup_changes
    description: >
      One row per subgroup, step between consecutive surveys, and component.
    data_tests:
      - references:
          name: subgroup_changes_has_known_subgroups
          arguments: {to: ref('subgroups'), columns: [dimension, subgroup]}
      - grain:
          name: subgroup_changes_grain
          arguments:
            columns: [country_iso3, dimension, subgroup, from_year, to_year, component]
    columns:
      - *country_iso3
      - *country
      - *world_region
      - *dimension
      - *subgroup
      - *from_year
      - *to_year
      - *from_survey_id
      - *to_survey_id
      - *component
      - *change_births
      - *is_interpolated

  - name: age_changes
    description: >
      One row per country, step between surveys that have fertility by age, and age group.
    data_tests:
      - grain:
          name: age_changes_grain
          arguments:
            columns: [country_iso3, from_year, to_year, age]
      - holds:
          name: an_age_splits_exactly
          arguments:
            expression: abs(change_births - marriage_births - marital_fertility_births) < 1e-6
    columns:
      - *country_iso3
      - *country
      - *world_region
      - *from_year
      - *to_year
      - *from_survey_id
      - *to_survey_id
      - *age
      - *change_births
      - name: marriage_births
        data_type: double
        description: The part of that which is due to the proportion married.
      - name: marital_fertility_births
        data_type: double
        description: The part of that which is due to the fertility of married women.

  - name: country_gaps
    description: >
      One row per pair of countries and component, between their latest surveys.
    data_tests:
      - grain:
          name: country_gaps_grain
          arguments:
            columns: [country_iso3, other_iso3, component]
    columns:
      - *country_iso3
      - *country
      - *world_region
      - *survey_id
      - name: other_iso3
        data_type: varchar
        description: ISO3 code of the country that it is compared with.
      - name: other_country
        data_type: varchar
        description: Name of that country.
      - name: other_survey_id
        data_type: varchar
        description: That country's survey.
      - *component
      - name: gap_births
        data_type: double
        description: Its part of the country's TFR less the other's, in births per woman.

  - name: country_years
    description: >
      One row per country and year, in a straight line between surveys and never beyond them. An
      assumed Ca is null.
    data_tests:
      - grain:
          name: country_years_grain
          arguments:
            columns: [country_iso3, year]
    columns:
      - *country_iso3
      - *country
      - *world_region
      - &year
        name: year
        data_type: integer
        description: Calendar year.
      - name: survey_id
        data_type: varchar
        description: The last survey up to this year.
      - name: is_survey_year
        data_type: boolean
        description: Whether a survey is of this year. Other years lie on a straight line between surveys.
      - *tfr
      - *wanted_tfr
      - *cpr_percent
      - *modern_percent
      - *unmet_need_percent
      - *demand_percent
      - *cm
      - *cc
      - *ca
      - *ci
      - *tfr_predicted
      - *adolescent_birth_rate_per_1000
      - *demand_satisfied_percent
  - name: region_years
    description: >
      One row per UN subregion and year, with the median of each figure over its countries. It is
      null unless three countries have it, and half of those that ever do. For a trend, use `area_trends`.
    data_tests:
      - grain:
          name: region_years_grain
          arguments:
            columns: [world_region, year]
    columns:
      - name: world_region
        data_type: varchar
        description: UN subregion, or All countries.
      - *year
      - name: countries
        data_type: integer
        description: Countries whose surveys span this year. A median is over those that have the figure.
      - *tfr
      - *wanted_tfr
      - *cpr_percent
      - *modern_percent
      - *unmet_need_percent
      - *demand_percent
      - *cm
      - *cc
      - *ca
      - *ci
      - *tfr_predicted
      - *adolescent_birth_rate_per_1000
      - *demand_satisfied_percent
  - name: provenance
    description: >
      One row per figure of the merged record, with where it came from and what other sources say.
    data_tests:
      - references:
          name: provenance_has_known_subgroups
          arguments: {to: ref('subgroups'), columns: [dimension, subgroup]}
      - grain:
          name: provenance_grain
          arguments:
            columns: [survey_id, dimension, subgroup, measure, age, contraceptive]
    columns:
      - *survey_id
      - *country_iso3
      - *country
      - *world_region
      - *survey_year
      - *dimension
      - *subgroup
      - name: measure
        data_type: varchar
        description: '{{ doc("measure") }}'
      - name: age
        data_type: varchar
        description: '{{ doc("age") }}'
      - *contraceptive
      - name: value
        data_type: double
        description: '{{ doc("value") }}'
      - name: evidence
        data_type: varchar
        description: measured by the survey, derived from its own figures, or an estimate from outside it.
      - name: source
        data_type: varchar
        description: The source that the figure was taken from.
      - name: citation
        data_type: varchar
        description: How to cite the figure.
      - name: note
        data_type: varchar
        description: That source's note on the figure.
      - name: other_low
        data_type: double
        description: The lowest value that another source gives.
      - name: other_high
        data_type: double
        description: The highest value that another source gives.
      - name: is_disputed
        data_type: boolean
        description: Whether another source of equal or better evidence differs by over 5%, and by more than rounding.
  - name: analytics_countries
    description: >
      One row per DHS country, loaded or not, and per other country that is loaded.
    config: {alias: countries}
    data_tests:
      - grain:
          name: analytics_countries_grain
          arguments:
            columns: [country_iso3]
    columns:
      - name: country_iso3
        data_type: varchar
        description: ISO 3166 alpha-3 code.
      - *country
      - name: continent
        data_type: varchar
        description: UN region, such as Africa.
      - *world_region
      - name: subregion
        data_type: varchar
        description: UN intermediate region, such as Western Africa. Where there is none, the world region.
      - name: women_thousands
        data_type: integer
        description: Women aged 15-49 in 2024, in thousands (UN Population Division). Null if it is no DHS country.
      - name: married_women_thousands
        data_type: integer
        description: Those of them who are married or in a union.
      - name: surveys
        data_type: integer
        description: Its surveys in the merged record. 0 if none is loaded.
  - name: subgroups
    description: >
      One row per subgroup of the merged record, with the order to show them in.
    data_tests:
      - grain:
          name: subgroups_grain
          arguments:
            columns: [dimension, subgroup]
    columns:
      - *dimension
      - *subgroup
      - name: sort_order
        data_type: integer
        description: Its place in its dimension, as from Lowest to Highest.
  - name: contraceptives
    description: >
      One row per contraceptive, and per total such as any_modern.
    data_tests:
      - grain:
          name: contraceptives_grain
          arguments:
            columns: [contraceptive]
    columns:
      - name: contraceptive
        data_type: varchar
        description: Its code.
      - name: label
        data_type: varchar
        description: Its name, for a chart.
      - name: is_modern
        data_type: boolean
        description: Whether the DHS Program counts it as modern. Use that is not itemised is not.
      - name: is_long_acting
        data_type: boolean
        description: Whether it is an IUD, an implant or sterilization.
  - name: indicators
    description: >
      One row per figure of `country_years`.
    data_tests:
      - grain:
          name: indicators_grain
          arguments:
            columns: [indicator]
    columns:
      - name: indicator
        data_type: varchar
        description: Its column in `country_years`.
      - name: label
        data_type: varchar
        description: Its name, for a chart.
      - name: unit
        data_type: varchar
        description: Its unit.
      - name: description
        data_type: varchar
        description: What it is.
      - name: decimals
        data_type: integer
        description: The decimals to show.
  - name: latest
    description: >
      One row per country and indicator, from its latest two full surveys that have that indicator.
    data_tests:
      - grain:
          name: latest_grain
          arguments:
            columns: [country_iso3, indicator]
    columns:
      - *country_iso3
      - *country
      - *world_region
      - &indicator
        name: indicator
        data_type: varchar
        description: A row of `indicators`, such as tfr.
        data_tests:
          - relationships: {arguments: {to: ref('indicators'), field: indicator}}
      - name: value
        data_type: double
        description: The latest figure, in the indicator's unit.
      - *survey_id
      - *survey_year
      - name: previous_value
        data_type: double
        description: The figure in the full survey before it.
      - name: previous_year
        data_type: integer
        description: The year of that survey.
  - name: equity_gaps
    description: >
      One row per survey, dimension and indicator, with the gap between its two ends.
    data_tests:
      - grain:
          name: equity_gaps_grain
          arguments:
            columns: [survey_id, dimension, indicator]
    columns:
      - *survey_id
      - *country_iso3
      - *country
      - *world_region
      - *survey_year
      - *dimension
      - *indicator
      - name: gap
        data_type: double
        description: Highest less Lowest, Urban less Rural, or Higher less No education.
      - name: high_subgroup
        data_type: varchar
        description: Highest, Urban or Higher.
      - name: high_value
        data_type: double
        description: That subgroup's figure.
      - name: low_subgroup
        data_type: varchar
        description: Lowest, Rural or No education.
      - name: low_value
        data_type: double
        description: That subgroup's figure.
      - name: is_latest
        data_type: boolean
        description: Whether it is the country's latest gap of this dimension and indicator. A full survey comes first.
  - name: stall_periods
    description: >
      One row per stall or rise of a national TFR that `trend` names.
    data_tests:
      - grain:
          name: stall_periods_grain
          arguments:
            columns: [country_iso3, from_year]
    columns:
      - *country_iso3
      - *country
      - *world_region
      - *from_year
      - *to_year
      - name: is_rise
        data_type: boolean
        description: Whether the TFR rose. Else its decline stalled, above replacement, for three years or more.
      - name: is_ongoing
        data_type: boolean
        description: Whether it runs to the country's latest survey.
      - &from_tfr
        name: from_tfr
        data_type: double
        description: The TFR at the start.
      - &to_tfr
        name: to_tfr
        data_type: double
        description: The TFR at the end.
      - name: cpr_change
        data_type: double
        description: The change in prevalence, in points.
      - name: wanted_tfr_change
        data_type: double
        description: The change in the wanted TFR.
  - name: area_trends
    description: >
      One row per area, year and indicator. It is weighted by women and chain-linked, so it moves only
      when countries do. A year needs two countries, with half of the women of the area's DHS countries.
    data_tests:
      - grain:
          name: area_trends_grain
          arguments:
            columns: [area, year, indicator]
    columns:
      - &area
        name: area
        data_type: varchar
        description: A world region, a subregion such as Western Africa, or All countries. Areas overlap.
      - *year
      - *indicator
      - name: value
        data_type: double
        description: The area's figure, in the indicator's unit.
      - name: countries
        data_type: integer
        description: The countries that have the figure in that year.
      - name: women_percent
        data_type: double
        description: Their share of the women of all the area's DHS countries, loaded or not.
  - name: area_changes
    description: >
      One row per area, decade and component, with the pace of change in the TFR. The components add
      up to the whole pace. Countries are not weighted by size.
    data_tests:
      - grain:
          name: area_changes_grain
          arguments:
            columns: [area, decade, component]
    columns:
      - *area
      - name: decade
        data_type: integer
        description: Its first year, such as 1990.
      - name: component
        data_type: varchar
        description: A determinant that is known for two thirds of the area's years, or unexplained.
      - name: births_per_decade
        data_type: double
        description: Its part of the change, in births per woman in ten years.
      - name: standard_error
        data_type: double
        description: Its standard error, from how the countries differ.
      - name: countries
        data_type: integer
        description: The countries that it rests on. There are at least three.
  - name: periods
    description: >
      One row per pair of a country's full surveys, with the change in TFR, its parts and their
      standard errors. Periods overlap, so pick one and do not sum them.
    data_tests:
      - grain:
          name: periods_grain
          arguments:
            columns: [country_iso3, from_year, to_year]
      - holds:
          name: a_periods_parts_add_up
          arguments:
            expression: >
              abs(tfr_change - list_sum([marriage_births, contraception_births, abortion_births,
              infecundability_births, unexplained_births, not_split_births])) < 1e-6
    columns:
      - *country_iso3
      - *country
      - *world_region
      - *from_year
      - *to_year
      - *from_survey_id
      - *to_survey_id
      - *from_tfr
      - *to_tfr
      - name: tfr_change
        data_type: double
        description: The change in TFR, in births per woman.
      - name: tfr_change_se
        data_type: double
        description: Its approximate standard error.
      - name: marriage_births
        data_type: double
        description: The part of marriage, over the steps that know it.
      - name: marriage_se
        data_type: double
        description: Its approximate standard error.
      - name: contraception_births
        data_type: double
        description: The part of contraception, over the steps that know it.
      - name: contraception_se
        data_type: double
        description: Its approximate standard error.
      - name: abortion_births
        data_type: double
        description: The part of abortion, over the steps that know it.
      - name: abortion_se
        data_type: double
        description: Its approximate standard error.
      - name: infecundability_births
        data_type: double
        description: The part of infecundability, over the steps that know it.
      - name: infecundability_se
        data_type: double
        description: Its approximate standard error.
      - name: unexplained_births
        data_type: double
        description: The part that the indices leave unexplained.
      - name: unexplained_se
        data_type: double
        description: Its approximate standard error.
      - name: not_split_births
        data_type: double
        description: The change in the steps whose surveys share no index.
      - name: is_error_typical
        data_type: boolean
        description: Whether any of the errors is a typical one, and not the survey's own.
