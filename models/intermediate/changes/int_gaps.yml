models:
  - name: int_gaps
    description: Each component's part in a subgroup's gap from its nation.
