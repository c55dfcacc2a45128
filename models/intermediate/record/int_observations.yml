models:
  - name: int_observations
    description: >
      The observations of every source, loaded or combined, by population.
