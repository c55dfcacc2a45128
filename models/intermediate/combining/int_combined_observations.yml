models:
  - name: int_combined_observations
    description: >
      The observations of each combined source: its base's own, and those that it borrows.
