models:
  - name: int_scenario_values
    description: "A scenario's measures: the survey's, with the settings and what follows from them."
    config:
      materialized: ephemeral
