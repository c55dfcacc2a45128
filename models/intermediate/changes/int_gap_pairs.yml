models:
  - name: int_gap_pairs
    description: >
      The gaps of the merged record: between countries, and from a nation to its subgroups.
