models:
  - name: int_stored_populations
    description: >
      Each source's populations, with their nesting. `is_disjoint` marks a set that counts no woman
      twice.
  - name: int_renamed_regions
    description: The regions that the merged record knows by a longer name than their source's.
  - name: int_offered_observations
    description: >
      The observations of surveys, under the merged record's names. `offer` is the loaded or
      combined source that has them, and `source` the one that they came from.
    config: &view {materialized: portable_view}
  - name: int_offered_groups
    description: >
      Each source's groups of inputs. A group, such as an age schedule, is taken or left whole.
  - name: int_merged_subgroups
    description: The populations of the merged record, once for each source that may give them figures.
  - name: int_checked_groups
    description: >
      The groups that the merged record may take, with what the rules of precedence ask of them.
  - name: int_merged_groups
    description: Whether each group is taken, or else the rule that it lost on.
  - name: int_merged_observations
    description: The figures of the merged record, and what other sources say of each.
  - name: int_merged_populations
    description: The populations of the merged record.
  - name: int_unused_figures
    description: The figures that the merged record left, where it has another value or none.
    config: *view
