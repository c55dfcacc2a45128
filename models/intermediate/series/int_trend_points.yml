models:
  - name: int_trend_points
    description: The observed TFR of each series and survey.
    columns:
      - name: tfr
        description: Observed TFR.
      - name: tfr_se
        description: Its standard error.
