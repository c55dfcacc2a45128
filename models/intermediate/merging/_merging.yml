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

unit_tests:
  - name: each_rule_of_precedence_outweighs_the_later_ones
    description: >
      In each survey, z wins on one rule and is worse on the next. In S6 the two are equal, and the
      name decides.
    model: int_merged_groups
    given:
      - input: ref('int_checked_groups')
        format: csv
        rows: |
          survey_id,dimension,subgroup,merge_group,source,is_schedule,is_borrowed,ages,preference_order,is_contradicted,evidence_order,completeness,publisher_order,country_surveys,all_surveys
          S1,total,Total,tfr,a,false,false,0,,false,1,1,4,1,1
          S1,total,Total,tfr,z,false,false,0,1,true,1,1,4,1,1
          S2,total,Total,tfr,a,false,false,0,,true,1,1,4,1,1
          S2,total,Total,tfr,z,false,false,0,,false,2,1,4,1,1
          S3,total,Total,tfr,a,false,false,0,,false,2,1,2,1,1
          S3,total,Total,tfr,z,false,false,0,,false,1,1,4,1,1
          S4,total,Total,tfr,a,false,false,0,,false,1,1,4,9,9
          S4,total,Total,tfr,z,false,false,0,,false,1,1,2,1,1
          S5,total,Total,tfr,a,false,false,0,,false,1,1,4,1,90
          S5,total,Total,tfr,z,false,false,0,,false,1,1,4,2,2
          S6,total,Total,tfr,a,false,false,0,,false,1,1,4,1,1
          S6,total,Total,tfr,z,false,false,0,,false,1,1,4,1,1
    expect:
      format: csv
      rows: |
        survey_id,source,lost_on
        S1,a,preference
        S1,z,
        S2,a,contradiction
        S2,z,
        S3,a,evidence
        S3,z,
        S4,a,publisher
        S4,z,
        S5,a,country_coverage
        S5,z,
        S6,a,
        S6,z,name
  - name: a_series_takes_its_estimates_from_the_source_that_covers_most
    description: >
      z has both surveys, so a's better publisher does not count. In S1 a measured figure wins, and
      z's estimate is kept to link with.
    model: int_merged_groups
    given:
      - input: ref('int_checked_groups')
        format: csv
        rows: |
          survey_id,country_iso3,dimension,subgroup,merge_group,need,source,is_schedule,is_borrowed,ages,is_contradicted,evidence_order,completeness,publisher_order,country_surveys,all_surveys
          S1,FJI,total,Total,tmfr,tmfr,own,false,false,0,false,1,1,4,1,1
          S1,FJI,total,Total,tmfr,tmfr,z,false,false,0,false,3,1,4,2,2
          S2,FJI,total,Total,tmfr,tmfr,z,false,false,0,false,3,1,4,2,2
          S2,FJI,total,Total,tmfr,tmfr,a,false,false,0,false,3,1,3,1,1
    expect:
      format: csv
      rows: |
        survey_id,source,lost_on,is_rival
        S1,own,,false
        S1,z,evidence,true
        S2,z,,false
        S2,a,other_estimates,false
