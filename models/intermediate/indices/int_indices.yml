models:
  - name: int_indices
    description: >
      The calculations of surveys, replicates and roundings. Saving a scenario leaves this table
      as it was, and so rebuilds nothing that reads it.
