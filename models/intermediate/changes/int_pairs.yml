models:
  - name: int_pairs
    description: >
      Each two complete calculations that are compared, over time or with the nation, and the breaks between
      them.
    columns:
      - name: comparison
        description: time, gap or rounding.
      - name: from_calculation_id
        description: The earlier survey, or the nation.
      - name: to_calculation_id
        description: The later survey, or the subgroup.
      - name: from_population_id
        description: The population of that earlier side.
      - name: to_population_id
        description: The population of that later side.
