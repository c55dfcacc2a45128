models:
  - name: int_effectiveness
    description: Average effectiveness of contraception, for each calculation that has a 1.08.
    columns:
      - name: itemised_percent
        description: Sum of the use of single contraceptives.
      - name: effectiveness_recipe
        description: How e was obtained.

unit_tests:
  - name: effectiveness_counts_the_rest_as_other
    description: >
      Calculation 1 has e = (20 × 1 + 20 × 0.5) / 40, and its modern total is not added to its parts. Calculation 2
      has only that total, so e = (20 × 0.75 + 20 × 0.5) / 40. Calculation 3 has nothing to go on.
    model: int_effectiveness
    given:
      - input: ref('int_calculations')
        format: csv
        rows: |
          calculation_id,input_set_id,held_input_set_id,method,sterility_adjustment
          1,1,1,m,1.08
          2,2,2,m,1.08
          3,3,3,m,1.08
      - input: ref('int_method_weights')
        format: csv
        rows: |
          method,contraceptive,effectiveness
          m,iud,1
          m,other,0.5
          m,any_modern,0.75
          m,any_traditional,0.5
      - input: ref('int_values')
        format: sql
        rows: >
          select 1 as input_set_id, 'method_use_percent' as measure,
          unnest(['iud', 'any_modern']) as contraceptive, 20.0 as value
      - input: ref('int_inputs')
        rows:
          - {input_set_id: 1, cpr_percent: 40, modern_percent: 20}
          - {input_set_id: 2, cpr_percent: 40, modern_percent: 20}
          - {input_set_id: 3, cpr_percent: 40}
      - input: ref('stg_scenario_settings')
        format: sql
        rows: select '' as scenario, '' as measure, '' as contraceptive, 0.0 as value limit 0
    expect:
      rows:
        - {calculation_id: 1, effectiveness: 0.75}
        - {calculation_id: 2, effectiveness: 0.625}
        - {calculation_id: 3, effectiveness: null}
