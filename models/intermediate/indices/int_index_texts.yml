models:
  - name: int_index_texts
    description: >
      The same rows, with each index's derivation, what is missing, and any warning.
    config:
      materialized: ephemeral
