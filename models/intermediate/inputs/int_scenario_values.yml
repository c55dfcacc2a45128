models:
  - name: int_scenario_values
    description: "A scenario's measures: the survey's, with the settings and what follows from them."
    columns:
      - {name: input_set_id, description: '{{ doc("input_set_id") }}'}
      - {name: measure, description: '{{ doc("measure") }}'}
      - {name: age, description: '{{ doc("age") }}'}
      - {name: contraceptive, description: '{{ doc("contraceptive") }}'}
      - {name: value, description: '{{ doc("value") }}'}
      - {name: derivation, description: '{{ doc("derivation") }}'}
