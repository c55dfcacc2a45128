seeds:
  - name: contraceptive_list
    description: Each contraceptive that can be loaded, as the DHS Program classes it.
    config: {schema: intermediate}
