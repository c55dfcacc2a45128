models:
  - name: indices
    description: >
      One row per population and method, with Bongaarts's indices, the inputs used, how each was
      obtained, and the steps from total fecundity to the predicted TFR.
    data_tests:
      - grain:
          name: indices_grain
          arguments:
            columns: [population_id, method]
      - holds:
          name: tfr_is_the_product
          arguments:
            expression: >
              abs(tfr_predicted - total_fecundity * cm * cc * ca * ci) < 1e-9
              or abs(tfr_predicted - total_fecundity * cm * cc * ca * ci * coalesce(cp, 1)) < 1e-9
      - holds:
          name: a_null_index_has_a_reason
          arguments:
            expression: >
              least(cm, cc, ca, ci) > 0 and (tfr_predicted is not null or warning is not null)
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
      - name: method
        description: '{{ doc("method") }}'
        data_tests:
          - relationships:
              arguments: {to: ref('methods'), field: method}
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
      - {name: cm_route, description: '{{ doc("cm_route") }}'}
      - {name: cm_evidence, description: '{{ doc("index_evidence") }}'}
      - {name: cc_route, description: '{{ doc("cc_route") }}'}
      - {name: cc_evidence, description: '{{ doc("index_evidence") }}'}
      - {name: ca_route, description: '{{ doc("ca_route") }}'}
      - {name: ca_evidence, description: '{{ doc("index_evidence") }}'}
      - {name: ci_route, description: '{{ doc("ci_route") }}'}
      - {name: ci_evidence, description: '{{ doc("index_evidence") }}'}
