seeds:
  - name: printed_figures
    description: >
      The results that the four papers print, model-transcribed. They are the expected side of
      `reproduction`, and feed no other result.
    config:
      schema: intermediate
      column_types: {printed: varchar, corrected: varchar}
    columns:
      - {name: paper, description: '{{ doc("paper") }}'}
      - {name: location, description: '{{ doc("location") }}'}
      - {name: from_survey_id, description: '{{ doc("from_survey_id") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - {name: figure, description: '{{ doc("figure") }}'}
      - {name: detail, description: '{{ doc("detail") }}'}
      - {name: printed, description: '{{ doc("printed") }}'}
      - name: corrected
        description: >
          For an erratum, the value that the paper's inputs give, worked out apart from this
          project's models.
      - name: reason
        description: Why the two differ, where that is known.
