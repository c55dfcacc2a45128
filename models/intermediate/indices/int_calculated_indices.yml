models:
  - name: int_calculated_indices
    description: The indices of every calculation, with their codes and their words.
