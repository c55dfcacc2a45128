models:
  - name: int_step_ratios
    description: >
      The steps of each merged series, with the ratio of each index that explains a part of it.
