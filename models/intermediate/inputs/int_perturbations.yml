models:
  - name: int_perturbations
    description: How far each replicate, and each rounding of a paper's input, moves a measure.
    columns:
      - name: perturbation
        description: What is added to the measure.
