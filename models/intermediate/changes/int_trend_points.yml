models:
  - name: int_trend_points
    description: The observed TFR of each series and survey.
    columns:
      - {name: series_id, description: '{{ doc("series_id") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: survey_year, description: '{{ doc("survey_year") }}'}
      - name: tfr
        description: Observed TFR.
      - name: tfr_se
        description: Its standard error.
