models:
  - name: int_intervals
    description: The columns that name a pair of surveys, for each basis.
