models:
  - name: preferred_indices
    description: >
      The rows of `indices` from the source and method that rank first for each country and
      subgroup, so that every survey comes once. The commands answer from the same ranking.
    data_tests:
      - grain:
          name: preferred_indices_grain
          arguments:
            columns: [country_iso3, survey_id, dimension, subgroup]
    columns:
      - {name: population_id, description: '{{ doc("population_id") }}'}
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: sort_order, description: '{{ doc("sort_order") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: survey_year, description: '{{ doc("survey_year") }}'}
      - {name: survey_label, description: '{{ doc("survey_label") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - {name: cm, description: '{{ doc("cm") }}'}
      - {name: cc, description: '{{ doc("cc") }}'}
      - {name: ca, description: '{{ doc("ca") }}'}
      - {name: ci, description: '{{ doc("ci") }}'}
      - {name: cp, description: '{{ doc("cp") }}'}
      - {name: tfr_observed, description: '{{ doc("tfr_observed") }}'}
      - {name: tfr_predicted, description: '{{ doc("tfr_predicted") }}'}
      - {name: ca_residual, description: '{{ doc("ca_residual") }}'}
      - {name: cm_se, description: '{{ doc("cm_se") }}'}
      - {name: cc_se, description: '{{ doc("cc_se") }}'}
      - {name: ca_se, description: '{{ doc("ca_se") }}'}
      - {name: ci_se, description: '{{ doc("ci_se") }}'}
      - {name: tfr_observed_se, description: '{{ doc("tfr_observed_se") }}'}
      - {name: tfr_predicted_se, description: '{{ doc("tfr_predicted_se") }}'}
      - {name: total_fecundity, description: '{{ doc("total_fecundity") }}'}
      - {name: natural_marital_fertility, description: '{{ doc("natural_marital_fertility") }}'}
      - {name: marital_fertility, description: '{{ doc("marital_fertility") }}'}
      - {name: tmfr, description: '{{ doc("tmfr") }}'}
      - {name: cpr_percent, description: '{{ doc("cpr_percent") }}'}
      - {name: effectiveness, description: '{{ doc("effectiveness") }}'}
      - {name: total_abortion_rate, description: '{{ doc("total_abortion_rate") }}'}
      - {name: duration_months, description: '{{ doc("duration_months") }}'}
      - {name: infecundability_months, description: '{{ doc("infecundability_months") }}'}
      - {name: childless_45_49_percent, description: '{{ doc("childless_45_49_percent") }}'}
      - {name: cm_derivation, description: '{{ doc("cm_derivation") }}'}
      - {name: cc_derivation, description: '{{ doc("cc_derivation") }}'}
      - {name: ca_derivation, description: '{{ doc("ca_derivation") }}'}
      - {name: ci_derivation, description: '{{ doc("ci_derivation") }}'}
      - {name: is_abortion_assumed, description: '{{ doc("is_abortion_assumed") }}'}
      - {name: is_interpolated, description: '{{ doc("is_interpolated") }}'}
      - {name: has_small_sample, description: '{{ doc("has_small_sample") }}'}
      - {name: is_parent, description: '{{ doc("is_parent") }}'}
      - {name: warning, description: '{{ doc("warning") }}'}
      - {name: is_poor_fit, description: '{{ doc("is_poor_fit") }}'}
      - {name: fit_warning, description: '{{ doc("fit_warning") }}'}
