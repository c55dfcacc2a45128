models:
  - name: effects
    description: >
      One row per population, method and determinant, with the births that it inhibits. They add up
      to total fecundity less the predicted TFR.
    config:
      materialized: portable_view
    data_tests:
      - grain:
          name: effects_grain
          arguments:
            columns: [population_id, method, determinant]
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
      - {name: determinant, description: '{{ doc("determinant") }}'}
      - name: determinant_order
        description: Order of the determinants.
      - {name: index_value, description: '{{ doc("index_value") }}'}
      - {name: births_inhibited, description: '{{ doc("births_inhibited") }}'}
      - name: share_percent
        description: Its percent of all births inhibited.
      - {name: reduction_percent, description: '{{ doc("reduction_percent") }}'}
