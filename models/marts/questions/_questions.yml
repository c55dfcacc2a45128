# Besides the marts, questions read only these. A contract holds each one's columns.
models:
  - name: default_names
    description: >
      The names of the merged record and its method, which give way to a user's, and the usual
      method of a loaded source.
    columns:
      - {name: source, data_type: varchar}
      - {name: method, data_type: varchar}
      - {name: usual_method, data_type: varchar}
  - name: described_populations
    description: >
      Each population, with its survey's kind, its place among subgroups, and its main figures.
    columns:
      - {name: population_id, data_type: integer}
      - {name: series_id, data_type: integer}
      - {name: source, data_type: varchar}
      - {name: country_iso3, data_type: varchar}
      - {name: country, data_type: varchar}
      - {name: dimension, data_type: varchar}
      - {name: subgroup, data_type: varchar}
      - {name: sort_order, data_type: integer}
      - {name: survey_id, data_type: varchar}
      - {name: survey_year, data_type: integer}
      - {name: survey_label, data_type: varchar}
      - {name: parent_subgroup, data_type: varchar}
      - {name: level, data_type: integer}
      - {name: is_parent, data_type: boolean}
      - {name: is_in_series, data_type: boolean}
      - {name: is_disjoint, data_type: boolean}
      - {name: may_overlap, data_type: boolean}
      - {name: is_merged, data_type: boolean}
      - {name: survey_type, data_type: varchar}
      - {name: survey_class, data_type: integer}
      - {name: is_estimate, data_type: boolean}
      - {name: is_country, data_type: boolean}
      - {name: tfr, data_type: double}
      - {name: tfr_se, data_type: double}
      - {name: wanted_tfr, data_type: double}
      - {name: cpr_percent, data_type: double}
      - {name: is_comparable, data_type: boolean}
  - name: rankings
    description: >
      Each population and method, with the rank by which a source and a method are chosen.
    config: {materialized: portable_view}
    columns:
      - {name: population_id, data_type: integer}
      - {name: series_id, data_type: integer}
      - {name: source, data_type: varchar}
      - {name: method, data_type: varchar}
      - {name: country_iso3, data_type: varchar}
      - {name: dimension, data_type: varchar}
      - {name: subgroup, data_type: varchar}
      - {name: survey_id, data_type: varchar}
      - {name: survey_year, data_type: integer}
      - {name: survey_label, data_type: varchar}
      - {name: is_merged, data_type: boolean}
      - {name: is_in_series, data_type: boolean}
      - {name: is_estimate, data_type: boolean}
      - {name: survey_class, data_type: integer}
      - {name: is_reported, data_type: boolean}
      - {name: is_default, data_type: boolean}
      - {name: is_like_default, data_type: boolean}
      - {name: has_lever, data_type: boolean}
      - {name: indices_known, data_type: bigint}
      - {name: tfr_observed, data_type: double}
      - {name: cp_in_product, data_type: double}
      - {name: cm_route, data_type: varchar}
      - {name: cm_recipe, data_type: varchar}
      - {name: cm_derivation, data_type: varchar}
      - {name: missing, data_type: varchar}
      - {name: rank, data_type: bigint}
  - name: calculations
    description: >
      The inputs behind each population's indices under each method, and the notes on them.
    config: {materialized: portable_view}
    columns:
      - {name: population_id, data_type: integer}
      - {name: method, data_type: varchar}
      - {name: is_auto, data_type: boolean}
      - {name: is_reported, data_type: boolean}
      - {name: uses_prevalence, data_type: boolean}
      - {name: uses_marriage_by_age, data_type: boolean}
      - {name: uses_duration, data_type: boolean}
      - {name: tfr_observed, data_type: double}
      - {name: cm, data_type: double}
      - {name: cc, data_type: double}
      - {name: cpr_percent, data_type: double}
      - {name: effectiveness, data_type: double}
      - {name: sterility_adjustment, data_type: double}
      - {name: duration_measure, data_type: varchar}
      - {name: duration_months, data_type: double}
      - {name: infecundability_months, data_type: double}
      - {name: married_15_19_percent, data_type: double}
      - {name: fertility_15_19, data_type: double}
      - {name: tfr_from_schedule, data_type: double}
      - {name: demand_percent, data_type: double}
      - {name: unmet_need_source, data_type: varchar}
      - {name: abortion_ages_lacking, data_type: varchar}
      - {name: cm_recipe, data_type: varchar}
      - {name: cm_note, data_type: varchar}
      - {name: cc_note, data_type: varchar}
      - {name: ca_note, data_type: varchar}
      - {name: ci_note, data_type: varchar}
  - name: variances
    description: >
      The variance of each TFR and of the logarithm of each index, own or typical.
    config: {materialized: portable_view}
    columns:
      - {name: population_id, data_type: integer}
      - {name: method, data_type: varchar}
      - {name: figure, data_type: varchar}
      - {name: is_typical, data_type: boolean}
      - {name: variance, data_type: double}
      - {name: added_variance, data_type: double}
  - name: cited_loads
    description: >
      The citations and caveats behind each population.
    config: {materialized: portable_view}
    columns:
      - {name: population_id, data_type: integer}
      - {name: source, data_type: varchar}
      - {name: citation, data_type: varchar}
      - {name: caveat, data_type: varchar}
      - {name: is_merged, data_type: boolean}
      - {name: is_borrowed, data_type: boolean}
  - name: survey_pairs
    description: >
      The pairs of surveys that each source and method can decompose.
    config: {materialized: portable_view}
    columns:
      - {name: source, data_type: varchar}
      - {name: method, data_type: varchar}
      - {name: country_iso3, data_type: varchar}
      - {name: dimension, data_type: varchar}
      - {name: series_id, data_type: integer}
      - {name: from_year, data_type: integer}
      - {name: to_year, data_type: integer}
      - {name: from_survey_id, data_type: varchar}
      - {name: to_survey_id, data_type: varchar}
      - {name: to_population_id, data_type: integer}
      - {name: basis, data_type: varchar}
      - {name: indices_known, data_type: integer}
  - name: period_parts
    description: >
      The sum of each component over each period of a merged series, with its standard error.
    config: {materialized: portable_view}
    columns:
      - {name: series_id, data_type: integer}
      - {name: from_year, data_type: integer}
      - {name: to_year, data_type: integer}
      - {name: component, data_type: varchar}
      - {name: births, data_type: double}
      - {name: standard_error, data_type: double}
      - {name: total_standard_error, data_type: double}
      - {name: is_error_typical, data_type: boolean}
      - {name: evidence, data_type: varchar}
      - {name: is_interpolated, data_type: boolean}
      - {name: known_steps, data_type: integer}
      - {name: known_from_year, data_type: integer}
      - {name: known_to_year, data_type: integer}
  - name: estimates
    description: >
      Every source's and method's part of each change, and the default answer's.
    config: {materialized: portable_view}
    columns:
      - {name: source, data_type: varchar}
      - {name: method, data_type: varchar}
      - {name: series_id, data_type: integer}
      - {name: country_iso3, data_type: varchar}
      - {name: country, data_type: varchar}
      - {name: dimension, data_type: varchar}
      - {name: subgroup, data_type: varchar}
      - {name: from_year, data_type: integer}
      - {name: to_year, data_type: integer}
      - {name: component, data_type: varchar}
      - {name: component_order, data_type: integer}
      - {name: change_births, data_type: double}
      - {name: is_default, data_type: boolean}
  - name: age_steps
    description: >
      Each age group's part in each step of a source's national series.
    columns:
      - {name: source, data_type: varchar}
      - {name: is_merged, data_type: boolean}
      - {name: country_iso3, data_type: varchar}
      - {name: from_year, data_type: integer}
      - {name: to_year, data_type: integer}
      - {name: from_survey_id, data_type: varchar}
      - {name: to_survey_id, data_type: varchar}
      - {name: age, data_type: varchar}
      - {name: change_births, data_type: double}
      - {name: marriage_births, data_type: double}
      - {name: marital_fertility_births, data_type: double}
  - name: peer_indices
    description: >
      Each nation's indices on the routes that most of the compared countries have. `compare` lists
      those in the variable `compared`. Otherwise they are all.
    config: {materialized: portable_view}
    columns:
      - {name: population_id, data_type: integer}
      - {name: cm, data_type: double}
      - {name: cm_route, data_type: varchar}
      - {name: cm_evidence, data_type: varchar}
      - {name: cc, data_type: double}
      - {name: cc_route, data_type: varchar}
      - {name: cc_evidence, data_type: varchar}
      - {name: ca, data_type: double}
      - {name: ca_route, data_type: varchar}
      - {name: ca_evidence, data_type: varchar}
      - {name: ci, data_type: double}
      - {name: ci_route, data_type: varchar}
      - {name: ci_evidence, data_type: varchar}
      - {name: is_abortion_assumed, data_type: boolean}
      - {name: method, data_type: varchar}
      - {name: tfr_predicted, data_type: double}
      - {name: is_poor_fit, data_type: boolean}
      - {name: fit_warning, data_type: varchar}
  - name: peer_ratios
    description: >
      The ratio of each index between the first population in the variable `compared` and each
      other.
    config: {materialized: portable_view}
    columns:
      - {name: from_population_id, data_type: integer}
      - {name: to_population_id, data_type: integer}
      - {name: index_name, data_type: varchar}
      - {name: ratio, data_type: double}
      - {name: is_from_estimate, data_type: boolean}
      - {name: is_to_estimate, data_type: boolean}
  - name: trend_steps
    description: >
      Each step of each series of TFRs, and whether `trend` calls it a stall or a rise. The source
      is null for `tfr_series`.
    columns:
      - {name: source, data_type: varchar}
      - {name: country_iso3, data_type: varchar}
      - {name: dimension, data_type: varchar}
      - {name: subgroup, data_type: varchar}
      - {name: from_year, data_type: integer}
      - {name: to_year, data_type: integer}
      - {name: from_survey_id, data_type: varchar}
      - {name: to_survey_id, data_type: varchar}
      - {name: annual_change, data_type: double}
      - {name: phase, data_type: varchar}
      - {name: is_stall, data_type: boolean}
      - {name: is_significant, data_type: boolean}
      - {name: spell_from_year, data_type: integer}
      - {name: step, data_type: varchar}
  - name: area_paces
    description: >
      Each area's pace of change by decade and component, beside that of each country that it rests
      on.
    columns:
      - {name: area, data_type: varchar}
      - {name: decade, data_type: integer}
      - {name: component, data_type: varchar}
      - {name: country_iso3, data_type: varchar}
      - {name: country_births_per_decade, data_type: double}
      - {name: country_years, data_type: integer}
      - {name: births_per_decade, data_type: double}
      - {name: standard_error, data_type: double}
      - {name: countries, data_type: integer}
  - name: area_members
    description: >
      The countries of each area, and whether each is loaded.
    columns:
      - {name: area, data_type: varchar}
      - {name: country_iso3, data_type: varchar}
      - {name: women_thousands, data_type: integer}
      - {name: is_loaded, data_type: boolean}
  - name: input_offers
    description: >
      The inputs that each source has, for the advice to combine sources.
    config: {materialized: portable_view}
    columns:
      - {name: source, data_type: varchar}
      - {name: survey_id, data_type: varchar}
      - {name: country_iso3, data_type: varchar}
      - {name: dimension, data_type: varchar}
      - {name: subgroup, data_type: varchar}
      - {name: need, data_type: varchar}
      - {name: first_year, data_type: integer}
      - {name: last_year, data_type: integer}
  - name: plan_starts
    description: >
      The population figures that a plan can start from.
    config: {materialized: portable_view}
    columns:
      - {name: source, data_type: varchar}
      - {name: country_iso3, data_type: varchar}
      - {name: country, data_type: varchar}
      - {name: figures, data_type: 'struct(measure varchar, sex varchar, "year" integer, age varchar, "value" double)[]'}
      - {name: citations, data_type: 'varchar[]'}
      - {name: loaded_at, data_type: timestamp}
      - {name: is_uns, data_type: boolean}
      - {name: load_year, data_type: bigint}
      - {name: married_source, data_type: varchar}
      - {name: married_label, data_type: varchar}
      - {name: married_population_id, data_type: integer}
      - {name: married, data_type: 'map(varchar, double)'}
      - {name: factors, data_type: 'map(varchar, struct(measure varchar, "value" double, unit varchar, citation varchar))'}
  - name: plan_surveys
    description: >
      The surveys that can tie a plan's TFR to prevalence, best first.
    config: {materialized: portable_view}
    columns:
      - {name: country_iso3, data_type: varchar}
      - {name: survey_source, data_type: varchar}
      - {name: survey_id, data_type: varchar}
      - {name: survey_year, data_type: integer}
      - {name: survey_label, data_type: varchar}
      - {name: population_id, data_type: integer}
      - {name: method, data_type: varchar}
      - {name: is_merged, data_type: boolean}
      - {name: tfr_observed, data_type: double}
      - {name: cpr_percent, data_type: double}
      - {name: effectiveness, data_type: double}
      - {name: sterility_adjustment, data_type: double}
      - {name: cc, data_type: double}
      - {name: demand_percent, data_type: double}
      - {name: is_tied, data_type: boolean}
      - {name: mix_population_id, data_type: integer}
      - {name: mix_source, data_type: varchar}
      - {name: mix_label, data_type: varchar}
      - {name: mix, data_type: 'map(varchar, double)'}
      - {name: weights, data_type: 'map(varchar, double)'}
      - {name: rank, data_type: bigint}
  - name: paper_inputs
    description: >
      The figures of the merged record, and the rejected estimates that calibrate its links.
    config: {materialized: portable_view}
    columns:
      - {name: population_id, data_type: integer}
      - {name: source, data_type: varchar}
      - {name: measure, data_type: varchar}
      - {name: age, data_type: varchar}
      - {name: contraceptive, data_type: varchar}
      - {name: value, data_type: double}
      - {name: standard_error, data_type: double}
      - {name: sample_size, data_type: integer}
      - {name: evidence, data_type: varchar}
      - {name: estimator, data_type: varchar}
      - {name: derivation, data_type: varchar}
      - {name: note, data_type: varchar}
      - {name: is_for_calibration, data_type: boolean}
      - {name: origin, data_type: varchar}
      - {name: format, data_type: varchar}
      - {name: citation, data_type: varchar}
  - name: links
    description: >
      The route on which the merged record shows each index, and the route that it is linked from.
    config: {materialized: portable_view}
    columns:
      - {name: population_id, data_type: integer}
      - {name: index_name, data_type: varchar}
      - {name: route, data_type: varchar}
      - {name: linked_from, data_type: varchar}
      - {name: evidence, data_type: varchar}
      - {name: lender, data_type: varchar}
