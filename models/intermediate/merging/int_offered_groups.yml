models:
  - name: int_offered_groups
    description: >
      Each source's groups of inputs, for the populations that the merged record has.
