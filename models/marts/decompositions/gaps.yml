models:
  - name: gaps
    description: >
      One row per subgroup's population, method, basis and component, with its part in the gap from
      the national TFR of the same survey.
    config:
      materialized: portable_view
    data_tests:
      - grain:
          name: gaps_grain
          arguments:
            columns: [population_id, method, basis, component]
      - adds_up:
          name: gaps_parts_add_up
          arguments:
            group: [population_id, method, basis]
            value: gap_births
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
      - {name: basis, description: '{{ doc("basis") }}'}
      - {name: component, description: '{{ doc("component") }}'}
      - {name: component_order, description: '{{ doc("component_order") }}'}
      - name: gap_percent
        description: The subgroup less the nation, in percent of the national TFR.
      - {name: share_percent, description: '{{ doc("share_percent") }}'}
      - name: gap_births
        description: The subgroup less the nation, in births per woman.
      - {name: caveat, description: '{{ doc("caveat") }}'}
      - {name: is_partial, description: '{{ doc("is_partial") }}'}
