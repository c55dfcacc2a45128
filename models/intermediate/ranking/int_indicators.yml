models:
  - name: int_indicators
    description: >
      The figures of each population of the merged record, side by side.
