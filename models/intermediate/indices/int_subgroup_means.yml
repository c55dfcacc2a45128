models:
  - name: int_subgroup_means
    description: >
      Each series' mean indices over its surveys.
