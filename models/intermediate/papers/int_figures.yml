models:
  - name: int_figures
    description: Every result that the papers print, as printed and with each input perturbed.
    columns:
      - {name: series_id, description: '{{ doc("series_id") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: from_survey_id, description: '{{ doc("from_survey_id") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - {name: figure, description: '{{ doc("figure") }}'}
      - {name: detail, description: '{{ doc("detail") }}'}
      - name: value
        description: Our value of it.
      - name: is_perturbed
        description: Whether one input was moved by its rounding error.
