models:
  - name: int_variances
    description: >
      The variance of each TFR and of the logarithm of each index, and what is added to it if the
      index is linked, estimated or interpolated.
