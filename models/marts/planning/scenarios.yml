models:
  - name: scenarios
    description: One row per saved simulation, recomputed by every build.
    data_tests:
      - grain:
          name: scenarios_grain
          arguments:
            columns: [scenario]
    columns:
      - {name: scenario, description: '{{ doc("scenario") }}'}
      - name: settings
        description: What it sets.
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
      - name: cm_before
        description: Cm before the settings.
      - name: cc_before
        description: Cc before the settings.
      - name: ca_before
        description: Ca before the settings.
      - name: ci_before
        description: Ci before the settings.
      - name: tfr_predicted_before
        description: The predicted TFR before the settings.
      - {name: tfr_observed, description: '{{ doc("tfr_observed") }}'}
      - name: cm
        description: Cm after the settings.
      - name: cc
        description: Cc after the settings.
      - name: ca
        description: Ca after the settings.
      - name: ci
        description: Ci after the settings.
      - name: tfr_predicted
        description: The predicted TFR after the settings.
      - name: tfr_scaled
        description: The observed TFR, scaled by the change in the indices.
      - {name: warning, description: '{{ doc("warning") }}'}
