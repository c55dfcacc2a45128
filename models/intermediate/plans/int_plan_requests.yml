models:
  - name: int_plan_requests
    description: >
      The plans to compute: a baseline for each source and country, and the saved ones.
