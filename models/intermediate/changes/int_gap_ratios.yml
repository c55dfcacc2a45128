models:
  - name: int_gap_ratios
    description: >
      The ratio of each index that both sides of a gap have.
