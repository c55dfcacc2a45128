models:
  - name: int_tfr_series
    description: >
      One observed TFR for each survey and subgroup.
