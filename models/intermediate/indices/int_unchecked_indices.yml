models:
  - name: int_unchecked_indices
    description: >
      The models together, with what a scenario sets, the assumption on abortion, and Cp. Here
      an index may still be zero or negative.
    config:
      materialized: ephemeral
