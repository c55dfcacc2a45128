models:
  - name: int_plan_starts
    description: >
      One row per source of population figures and country: those figures, the latest proportions
      married, and the supply factors.
