models:
  - name: coverage
    description: >
      One row per population and method, with the indices that can be computed and the measures that
      are missing.
    data_tests:
      - grain:
          name: coverage_grain
          arguments:
            columns: [population_id, method]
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
      - name: has_cm
        description: Whether Cm can be computed.
      - name: has_cc
        description: Whether Cc can be computed.
      - name: has_ca
        description: Whether Ca can be computed, and is not just assumed.
      - name: has_ci
        description: Whether Ci can be computed.
      - name: is_complete
        description: Whether there is a predicted TFR. An assumed Ca counts.
      - {name: missing, description: '{{ doc("missing") }}'}
      - {name: warning, description: '{{ doc("warning") }}'}
