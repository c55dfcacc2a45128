models:
  - name: int_input_sets
    description: >
      Each set of inputs that goes through the formulas. Surveys, replicates, roundings and
      scenarios share one path, so each formula is written once.
