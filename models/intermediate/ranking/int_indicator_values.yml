models:
  - name: int_indicator_values
    description: The same figures, one to a row.
    config: {materialized: ephemeral}
