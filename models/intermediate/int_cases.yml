models:
  - name: int_cases
    description: >
      Each set of inputs that goes through the formulas. Surveys, replicates, roundings and
      scenarios share one path, so each formula is written once.
    config:
      schema: intermediate
    columns:
      - {name: case_id, description: '{{ doc("case_id") }}'}
      - {name: population_id, description: '{{ doc("population_id") }}'}
      - {name: kind, description: '{{ doc("kind") }}'}
      - {name: variant, description: '{{ doc("variant") }}'}
      - {name: scenario, description: '{{ doc("scenario") }}'}
      - {name: method, description: '{{ doc("method") }}'}
