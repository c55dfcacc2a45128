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
        description: 'Whether it stands for its country, in this dimension: the latest full survey with a TFR and an index, if there is one.'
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

  - name: subgroup_indicators
    description: >
      One row per survey and subgroup. The subgroups of one survey and dimension do not overlap.
    data_tests:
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
      One row per survey and contraceptive. Use that is not itemised counts as other.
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
      - name: use_percent
        data_type: double
        description: Percent of married women who use it. A survey's rows add up to its prevalence.

  - name: changes
    description: >
      One row per country, step between consecutive surveys, and component. Any sum of them is
      right.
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
        description: marriage, contraception, abortion, infecundability or unexplained. One that is not known has no row.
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

  - name: region_years
    description: >
      One row per UN subregion and year, with the median of each figure over its countries.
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

  - name: provenance
    description: >
      One row per figure of the merged record, with where it came from and what other sources say.
    data_tests:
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
