models:
  - name: int_components
    description: Each change as a percent, a share and births, with one row per component.
    config:
      materialized: ephemeral
    columns:
      - {name: pair_id, description: '{{ doc("pair_id") }}'}
      - name: comparison
        description: time, gap or rounding.
      - {name: basis, description: '{{ doc("basis") }}'}
      - {name: component, description: '{{ doc("component") }}'}
      - {name: component_order, description: '{{ doc("component_order") }}'}
      - {name: reason, description: '{{ doc("reason") }}'}
      - {name: change_percent, description: '{{ doc("change_percent") }}'}
      - {name: change_percent_se, description: '{{ doc("change_percent_se") }}'}
      - {name: share_percent, description: '{{ doc("share_percent") }}'}
      - {name: change_births, description: '{{ doc("change_births") }}'}
