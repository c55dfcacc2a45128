sources:
  - name: store
    description: What the loaders write. Alembic owns it, and its columns are commented in the file.
    tables:
      - name: observations
        description: One value per population, measure, age and contraceptive.
      - name: populations
        description: National totals and subgroups, with their nesting.
      - name: surveys
        description: Surveys that have observations.
      - name: survey_labels
        description: The label of each survey in each source.
      - name: combinations
        description: The base and the fillers of each combined source.
      - name: countries
        description: Countries, with their UN regions.
      - name: sources
        description: Sources, with their citations and caveats.
      - name: loads
        description: The file or URL, checksum and time of each load.
      - name: measure_types
        description: The vocabulary of measures.
      - name: methods
        description: Bundled and users' methods.
      - name: effectiveness
        description: Effectiveness of each contraceptive under each method.
      - name: replicates
        description: A square root of the covariance of each population's measures.
      - name: scenarios
        description: Saved simulations.
      - name: scenario_settings
        description: What each saved simulation sets.
      - name: plan_figures
        description: Population figures and supply factors.
      - name: plans
        description: Saved plans.
      - name: effectiveness_sets
        description: Published sets of effectiveness, by contraceptive.
      - name: preferences
        description: The sources that the user prefers, in her order.
      - name: writes
        description: The numbered writes that changed figures or preferences.
      - name: observations_changes
        description: The observations that each write added or removed.
      - name: plan_figures_changes
        description: The population figures and supply factors that each write added or removed.
      - name: surveys_changes
        description: The surveys that each write added or removed.

models:
  - name: stg_observations
    description: Observations, with null for no age or contraceptive.
    config: &ephemeral {materialized: ephemeral}
  - name: stg_replicates
    description: Replicates, with null for no age or contraceptive.
    config: *ephemeral
  - name: stg_scenario_settings
    description: The settings of saved simulations, with null for no age or contraceptive.
    config: *ephemeral
