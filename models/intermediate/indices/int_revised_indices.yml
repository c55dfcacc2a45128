models:
  - name: int_revised_indices
    description: >
      The indices of Bongaarts's revision of 2015, for each calculation under it.
    config:
      materialized: ephemeral
