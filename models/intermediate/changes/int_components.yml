models:
  - name: int_components
    description: Each change as a percent, a share and births, with one row per component.
    config:
      materialized: ephemeral
    columns:
      - name: comparison
        description: time, gap or rounding.
