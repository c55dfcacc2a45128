models:
  - name: exact_decomposition
    description: As `decomposition`, with the interaction shared out by Das Gupta's method.
    config:
      materialized: portable_view
    data_tests:
      - grain:
          name: exact_decomposition_grain
          arguments:
            columns: [series_id, method, from_year, to_year, basis, component]
      - adds_up:
          name: exact_decomposition_parts_add_up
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
      - {name: is_consecutive, description: '{{ doc("is_consecutive") }}'}
      - {name: basis, description: '{{ doc("basis") }}'}
      - {name: caveat, description: '{{ doc("caveat") }}'}
      - name: component
        description: >
          A determinant, fecundity (what is unexplained), or total. Do not add total to the rest.
      - {name: change_births, description: '{{ doc("change_births") }}'}
      - {name: change_percent, description: '{{ doc("change_percent") }}'}
      - {name: share_percent, description: '{{ doc("share_percent") }}'}
      - {name: component_order, description: '{{ doc("component_order") }}'}
      - {name: is_partial, description: '{{ doc("is_partial") }}'}
      - {name: has_method_break, description: '{{ doc("has_method_break") }}'}
