models:
  - name: int_index_codes
    description: >
      The same rows, with the route and the evidence of each index.
    config:
      materialized: ephemeral
