models:
  - name: int_effectiveness
    description: Average effectiveness of contraception, for each run of a classic method.
    config:
      schema: intermediate
    columns:
      - {name: run_id, description: '{{ doc("run_id") }}'}
      - name: itemised_percent
        description: Sum of the use of single contraceptives.
      - {name: effectiveness_from_mix, description: '{{ doc("effectiveness_from_mix") }}'}
      - {name: effectiveness, description: '{{ doc("effectiveness") }}'}
      - name: effectiveness_derivation
        description: How e was obtained.

unit_tests:
  - name: effectiveness_counts_the_rest_as_other
    description: >
      Run 1 has e = (20 × 1 + 20 × 0.5) / 40, and its modern total is not added to its parts. Run 2
      has only that total, so e = (20 × 0.75 + 20 × 0.5) / 40. Run 3 has nothing to go on.
    model: int_effectiveness
    given:
      - input: ref('int_runs')
        format: csv
        rows: |
          run_id,case_id,held_case_id,method,model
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
          - {case_id: 1, contraceptive: iud, value: 20}
          - {case_id: 1, contraceptive: any_modern, value: 20}
      - input: ref('int_inputs')
        rows:
          - {case_id: 1, cpr_percent: 40, modern_percent: 20}
          - {case_id: 2, cpr_percent: 40, modern_percent: 20}
          - {case_id: 3, cpr_percent: 40}
      - input: ref('stg_scenario_settings')
        format: sql
        rows: select '' as scenario, '' as measure, '' as contraceptive, 0.0 as value limit 0
    expect:
      rows:
        - {run_id: 1, effectiveness: 0.75}
        - {run_id: 2, effectiveness: 0.625}
        - {run_id: 3, effectiveness: null}
