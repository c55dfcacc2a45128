models:
  - name: int_scenario_values
    description: "A scenario's measures: the survey's, with the settings and what follows from them."
    config:
      schema: intermediate
    columns:
      - {name: case_id, description: '{{ doc("case_id") }}'}
      - {name: measure, description: '{{ doc("measure") }}'}
      - {name: age, description: '{{ doc("age") }}'}
      - {name: contraceptive, description: '{{ doc("contraceptive") }}'}
      - {name: value, description: '{{ doc("value") }}'}
      - {name: derivation, description: '{{ doc("derivation") }}'}
