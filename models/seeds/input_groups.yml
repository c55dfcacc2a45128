seeds:
  - name: input_groups
    description: >
      The figures that a combined source borrows together, and the need that each meets. A survey
      that meets a need in one way borrows no other. Durations are borrowed side by side.
    config:
      schema: intermediate
