models:
  - name: int_input_sets
    description: >
      Each set of inputs that goes through the formulas. Surveys, replicates, roundings and
      scenarios share one path, so each formula is written once.
    columns:
      - {name: input_set_id, description: '{{ doc("input_set_id") }}'}
      - {name: population_id, description: '{{ doc("population_id") }}'}
      - {name: purpose, description: '{{ doc("purpose") }}'}
      - {name: variant, description: '{{ doc("variant") }}'}
      - {name: scenario, description: '{{ doc("scenario") }}'}
      - {name: method, description: '{{ doc("method") }}'}
