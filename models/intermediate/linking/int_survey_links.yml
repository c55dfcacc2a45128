models:
  - name: int_survey_links
    description: >
      For each merged population, what the classic model needs to give the indices of `int_links`.
