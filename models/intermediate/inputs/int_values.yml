models:
  - name: int_values
    description: >
      The measures of every input set.
    config:
      materialized: ephemeral
