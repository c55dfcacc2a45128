models:
  - name: int_labels
    description: The columns that name a population.
