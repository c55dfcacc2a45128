models:
  - name: int_values
    description: The measures of every case.
    config:
      schema: intermediate
    columns:
      - {name: case_id, description: '{{ doc("case_id") }}'}
      - {name: measure, description: '{{ doc("measure") }}'}
      - {name: age, description: '{{ doc("age") }}'}
      - {name: contraceptive, description: '{{ doc("contraceptive") }}'}
      - {name: value, description: '{{ doc("value") }}'}
      - {name: derivation, description: '{{ doc("derivation") }}'}
