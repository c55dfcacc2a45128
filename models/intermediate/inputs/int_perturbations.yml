models:
  - name: int_perturbations
    description: How far each replicate, and each rounding of a paper's input, moves a measure.
    columns:
      - {name: population_id, description: '{{ doc("population_id") }}'}
      - {name: purpose, description: '{{ doc("purpose") }}'}
      - {name: variant, description: '{{ doc("variant") }}'}
      - {name: measure, description: '{{ doc("measure") }}'}
      - {name: age, description: '{{ doc("age") }}'}
      - {name: contraceptive, description: '{{ doc("contraceptive") }}'}
      - name: perturbation
        description: What is added to the measure.
