models:
  - name: int_population_figures
    description: >
      The figures that a projection starts from, with their citations.
    config:
      materialized: ephemeral
