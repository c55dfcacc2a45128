models:
  - name: int_grouped_observations
    description: >
      Observations, each with its `input_group`: the figures that are taken or left together, such
      as an age schedule.
    config: &ephemeral {materialized: ephemeral}
  - name: int_loads
    description: Each load, cited by its file's name if by nothing else, with its kind of publisher.
  - name: int_units
    description: >
      The unit of each measure. It is a copy for the view `measures`, since a view that names the schema
      `store` cannot be read from a file called `store.duckdb`.
  - name: int_surveys
    description: >
      Surveys, with `survey_class` to sort them by: full surveys, then those of malaria and AIDS,
      then modelled estimates.
    config: *ephemeral
  - name: int_countries
    description: Every DHS country and any other that was loaded, with its women and its areas.
  - name: int_sources
    description: The stored sources, and the merged record.
  - name: int_methods
    description: >
      The stored methods, and that of the merged record. The default is the first, which has a row
      wherever any index is known.
  - name: int_method_weights
    description: >
      The effectiveness of each contraceptive under each method, and the one that a change of mix
      is judged by.
  - name: int_scenarios
    description: Saved simulations, with the names of the merged record and its method filled in.
    config: *ephemeral
