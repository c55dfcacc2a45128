models:
  - name: int_published_indices
    description: >
      The indices that a source printed.
    config:
      materialized: ephemeral
