models:
  - name: int_effectiveness
    description: Average effectiveness of contraception, for each calculation of a classic method.
    columns:
      - {name: calculation_id, description: '{{ doc("calculation_id") }}'}
      - name: itemised_percent
        description: Sum of the use of single contraceptives.
      - {name: effectiveness_from_mix, description: '{{ doc("effectiveness_from_mix") }}'}
      - {name: effectiveness, description: '{{ doc("effectiveness") }}'}
      - name: effectiveness_derivation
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
          calculation_id,input_set_id,held_input_set_id,method,model
          1,1,1,m,classic
          2,2,2,m,classic
          3,3,3,m,classic
      - input: ref('contraceptive_effectiveness')
        format: csv
        rows: |
          method,contraceptive,effectiveness
          m,iud,1
          m,other,0.5
          m,any_modern,0.75
          m,any_traditional,0.5
      - input: ref('int_values')
        rows:
          - {input_set_id: 1, measure: method_use_percent, contraceptive: iud, value: 20}
          - {input_set_id: 1, measure: method_use_percent, contraceptive: any_modern, value: 20}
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
