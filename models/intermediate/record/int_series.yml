models:
  - name: int_series
    description: The columns that name a series.
