models:
  - name: int_offered_observations
    description: >
      The observations that the merged record may take. `offer` is the loaded or combined source
      that has them, and `source` the one that they came from.
