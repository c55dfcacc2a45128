models:
  - name: int_factors
    description: >
      Each step and gap of the merged record, as the proportional change of each factor of the TFR.
