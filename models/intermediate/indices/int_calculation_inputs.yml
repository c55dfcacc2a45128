models:
  - name: int_calculation_inputs
    description: >
      One row per calculation, with every parameter and input that a model of the indices
      may use. Columns that start with held_ are as surveyed, whatever a scenario sets.
