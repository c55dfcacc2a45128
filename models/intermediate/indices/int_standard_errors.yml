models:
  - name: int_standard_errors
    description: Standard errors of the indices, from the replicates.
    columns:
      - {name: calculation_id, description: '{{ doc("calculation_id") }}'}
      - {name: cm_se, description: '{{ doc("cm_se") }}'}
      - {name: cc_se, description: '{{ doc("cc_se") }}'}
      - {name: ca_se, description: '{{ doc("ca_se") }}'}
      - {name: ci_se, description: '{{ doc("ci_se") }}'}
      - {name: tfr_predicted_se, description: '{{ doc("tfr_predicted_se") }}'}
      - {name: tfr_observed_se, description: '{{ doc("tfr_observed_se") }}'}
      - {name: has_small_sample, description: '{{ doc("has_small_sample") }}'}
