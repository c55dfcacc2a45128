models:
  - name: int_merged_groups
    description: >
      The source from which the merged record takes each group of inputs, and the estimates that
      lost.
