models:
  - name: int_steps
    description: >
      The parts of each step of the merged record, by name.
