models:
  - name: int_populations
    description: >
      Each source, survey and subgroup, numbered, with its nesting and its place in a series.
