models:
  - name: int_step_ratios
    description: >
      The steps of each merged series, with the ratio of each index that explains a part of it.

unit_tests:
  - name: a_step_passes_over_an_estimate_that_cannot_serve_it
    description: Ci goes from 0.25 to 1 in two equal steps, so it doubles in each.
    model: int_step_ratios
    given:
      - input: ref('int_merged_surveys')
        rows:
          - {population_id: 1, series_id: 1, survey_year: 2000, can_end_a_step: true}
          - {population_id: 2, series_id: 1, survey_year: 2005, can_end_a_step: true}
          - {population_id: 3, series_id: 1, survey_year: 2010, can_end_a_step: true}
      - input: ref('int_routes')
        format: csv
        rows: |
          population_id,series_id,survey_year,index_name,route,value,evidence
          1,1,2000,ci,mean,0.25,measured
          2,1,2005,ci,mean,0.9,estimate
          3,1,2010,ci,mean,1,measured
      - input: ref('int_links')
        format: csv
        rows: |
          population_id,series_id,survey_year,index_name,value,evidence,is_on_route
          1,1,2000,ci,0.25,measured,true
          2,1,2005,ci,0.9,estimate,true
          3,1,2010,ci,1,measured,true
    expect:
      rows:
        - {to_population_id: 2, ratio: 2, is_interpolated: true, evidence: measured}
        - {to_population_id: 3, ratio: 2, is_interpolated: true, evidence: measured}
