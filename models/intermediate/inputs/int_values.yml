models:
  - name: int_values
    description: The measures of every input set.
    columns:
      - {name: input_set_id, description: '{{ doc("input_set_id") }}'}
      - {name: measure, description: '{{ doc("measure") }}'}
      - {name: age, description: '{{ doc("age") }}'}
      - {name: contraceptive, description: '{{ doc("contraceptive") }}'}
      - {name: value, description: '{{ doc("value") }}'}
      - {name: derivation, description: '{{ doc("derivation") }}'}
