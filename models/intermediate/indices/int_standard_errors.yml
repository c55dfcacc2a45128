models:
  - name: int_standard_errors
    description: Standard errors of the indices, from the replicates.
