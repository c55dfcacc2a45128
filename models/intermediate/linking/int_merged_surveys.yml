models:
  - name: int_merged_surveys
    description: >
      The populations of the merged record, with what each can serve for. A comparable one is a
      country's survey with a TFR and an index.
