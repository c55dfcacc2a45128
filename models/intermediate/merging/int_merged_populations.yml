models:
  - name: int_merged_populations
    description: >
      The populations of the merged record.
