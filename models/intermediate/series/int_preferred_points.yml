models:
  - name: int_preferred_points
    description: >
      `tfr_series`, numbered and named as the formulas of trends take it.
