models:
  - name: int_exact_parts
    description: Each component's part in a change over time, by Das Gupta's method.
