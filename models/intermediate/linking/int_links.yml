models:
  - name: int_links
    description: >
      Each index of each merged population, on the route of its series.

unit_tests:
  - name: a_link_is_a_ratio_that_stays_within_the_formulas_range
    description: >
      In series 1 the ratio of mean to median is 0.8 in 2000 and 0.9 in 2010, so 0.85 in 2005. In
      series 2 it is 1.25, which would give a Ci of 1.25.
    model: int_links
    given:
      - input: ref('int_routes')
        format: csv
        rows: |
          series_id,population_id,survey_year,index_name,route,kind,route_order,value,highest_value,is_rival
          1,1,2000,ci,mean,mean,1,0.6,1.08,false
          1,1,2000,ci,median,median,2,0.75,1.08,false
          1,2,2005,ci,median,median,2,0.5,1.08,false
          1,3,2010,ci,mean,mean,1,0.45,1.08,false
          1,3,2010,ci,median,median,2,0.5,1.08,false
          2,4,2000,ci,mean,mean,1,0.625,1.08,false
          2,4,2000,ci,median,median,2,0.5,1.08,false
          2,5,2010,ci,median,median,2,1,1.08,false
    expect:
      format: csv
      rows: |
        population_id,value,linked_from,is_shown
        1,0.6,,true
        2,0.425,median,true
        3,0.45,,true
        4,0.625,,true
        5,1.25,,false
