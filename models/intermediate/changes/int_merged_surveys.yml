models:
  - name: int_merged_surveys
    description: >
      The populations of the merged record, and the latest survey, which stands for its country.
