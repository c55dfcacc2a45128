models:
  - name: int_unmet_need
    description: >
      Each population's unmet need: its source's own, else that of another source of the same
      survey.
