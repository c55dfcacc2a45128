models:
  - name: int_varied_values
    description: >
      The measures of each replicate, rounding and scenario.
