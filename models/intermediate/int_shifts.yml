models:
  - name: int_shifts
    description: How far each replicate, and each rounding of a paper's input, moves a measure.
    config:
      schema: intermediate
    columns:
      - {name: population_id, description: '{{ doc("population_id") }}'}
      - {name: kind, description: '{{ doc("kind") }}'}
      - {name: variant, description: '{{ doc("variant") }}'}
      - {name: measure, description: '{{ doc("measure") }}'}
      - {name: age, description: '{{ doc("age") }}'}
      - {name: contraceptive, description: '{{ doc("contraceptive") }}'}
      - name: shift
        description: What is added to the measure.
