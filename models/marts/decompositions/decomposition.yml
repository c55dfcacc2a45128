models:
  - name: decomposition
    description: >
      One row per series, method, pair of surveys, basis and component, with its part in the change
      of TFR. A pair that lacks an index is decomposed on the observed basis alone.
    config:
      materialized: portable_view
    data_tests:
      - grain:
          name: decomposition_grain
          arguments:
            columns: [series_id, method, from_year, to_year, basis, component]
      - adds_up:
          name: decomposition_parts_add_up
          arguments:
            group: [series_id, method, from_year, to_year, basis]
            value: change_births
    columns:
      - {name: series_id, description: '{{ doc("series_id") }}'}
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: sort_order, description: '{{ doc("sort_order") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - {name: from_year, description: '{{ doc("from_year") }}'}
      - {name: to_year, description: '{{ doc("to_year") }}'}
      - {name: from_survey_id, description: '{{ doc("from_survey_id") }}'}
      - {name: to_survey_id, description: '{{ doc("to_survey_id") }}'}
      - {name: basis, description: '{{ doc("basis") }}'}
      - {name: component, description: '{{ doc("component") }}'}
      - {name: component_order, description: '{{ doc("component_order") }}'}
      - {name: change_percent, description: '{{ doc("change_percent") }}'}
      - {name: change_percent_se, description: '{{ doc("change_percent_se") }}'}
      - {name: share_percent, description: '{{ doc("share_percent") }}'}
      - {name: change_births, description: '{{ doc("change_births") }}'}
      - {name: is_consecutive, description: '{{ doc("is_consecutive") }}'}
      - {name: caveat, description: '{{ doc("caveat") }}'}
      - {name: is_partial, description: '{{ doc("is_partial") }}'}
      - {name: has_method_break, description: '{{ doc("has_method_break") }}'}
