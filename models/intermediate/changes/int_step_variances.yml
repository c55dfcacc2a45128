models:
  - name: int_step_variances
    description: >
      Each part of each step, with the variance at its two ends: that of ln C for a determinant,
      and else that of the TFR.
