models:
  - name: int_plan_surveys
    description: >
      One row per country that has population figures, source and method: the survey that a plan
      would start from, with its mix and demand. `rank` 1 is the default.
