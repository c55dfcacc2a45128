models:
  - name: stg_effectiveness
    description: >
      The effectiveness of each contraceptive under each method.
