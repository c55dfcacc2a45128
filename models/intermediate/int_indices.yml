models:
  - name: int_indices
    description: The indices of every run.
    config:
      schema: intermediate
    columns:
      - {name: run_id, description: '{{ doc("run_id") }}'}
      - {name: case_id, description: '{{ doc("case_id") }}'}
      - {name: population_id, description: '{{ doc("population_id") }}'}
      - {name: kind, description: '{{ doc("kind") }}'}
      - {name: scenario, description: '{{ doc("scenario") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - {name: model, description: '{{ doc("model") }}'}
      - {name: cm, description: '{{ doc("cm") }}'}
      - {name: cc, description: '{{ doc("cc") }}'}
      - {name: ca, description: '{{ doc("ca") }}'}
      - {name: ci, description: '{{ doc("ci") }}'}
      - {name: cp, description: '{{ doc("cp") }}'}
      - {name: uses_cp, description: '{{ doc("uses_cp") }}'}
      - {name: cp_in_product, description: '{{ doc("cp_in_product") }}'}
      - {name: tfr_observed, description: '{{ doc("tfr_observed") }}'}
      - {name: total_fecundity, description: '{{ doc("total_fecundity") }}'}
      - {name: natural_marital_fertility, description: '{{ doc("natural_marital_fertility") }}'}
      - {name: marital_fertility, description: '{{ doc("marital_fertility") }}'}
      - {name: tfr_predicted, description: '{{ doc("tfr_predicted") }}'}
      - {name: ca_residual, description: '{{ doc("ca_residual") }}'}
      - {name: tmfr, description: '{{ doc("tmfr") }}'}
      - {name: cpr_percent, description: '{{ doc("cpr_percent") }}'}
      - {name: total_abortion_rate, description: '{{ doc("total_abortion_rate") }}'}
      - {name: effectiveness, description: '{{ doc("effectiveness") }}'}
      - {name: effectiveness_from_mix, description: '{{ doc("effectiveness_from_mix") }}'}
      - {name: sterility_adjustment, description: '{{ doc("sterility_adjustment") }}'}
      - {name: duration_measure, description: '{{ doc("duration_measure") }}'}
      - {name: duration_months, description: '{{ doc("duration_months") }}'}
      - {name: infecundability_months, description: '{{ doc("infecundability_months") }}'}
      - {name: childless_45_49_percent, description: '{{ doc("childless_45_49_percent") }}'}
      - {name: tmfr_from_schedule, description: '{{ doc("tmfr_from_schedule") }}'}
      - {name: tmfr_20_49, description: '{{ doc("tmfr_20_49") }}'}
      - {name: tfr_from_schedule, description: '{{ doc("tfr_from_schedule") }}'}
      - {name: fertility_15_19, description: '{{ doc("fertility_15_19") }}'}
      - {name: married_15_19_percent, description: '{{ doc("married_15_19_percent") }}'}
      - {name: cm_derivation, description: '{{ doc("cm_derivation") }}'}
      - {name: cc_derivation, description: '{{ doc("cc_derivation") }}'}
      - {name: ca_derivation, description: '{{ doc("ca_derivation") }}'}
      - {name: ci_derivation, description: '{{ doc("ci_derivation") }}'}
      - {name: is_abortion_assumed, description: '{{ doc("is_abortion_assumed") }}'}
      - {name: is_interpolated, description: '{{ doc("is_interpolated") }}'}
      - {name: is_reported, description: '{{ doc("is_reported") }}'}
      - {name: missing, description: '{{ doc("missing") }}'}
      - {name: warning, description: '{{ doc("warning") }}'}

unit_tests:
  - name: indices_follow_bongaarts
    description: >
      Round numbers, worked by hand. Cm = 3 / 4, Cc = 1 - 1.08 × 0.5 × 0.9, Ca = 3 / (3 + 0.4 ×
      1.5 × 1.25) and Ci = 20 / 25. Run 2 has g(15-19) = 0.75 × 0.25, so Cm = 2.96875 / (5 + 0.9375);
      no abortion rate; and a Cc below zero.
    model: int_indices
    given:
      - input: ref('constants')
        rows:
          - {constant: birth_interval_months, value: 20}
          - {constant: fecund_interval_months, value: 18.5}
          - {constant: births_averted_per_abortion, value: 0.4}
          - {constant: adolescent_multiplier, value: 0.75}
      - input: ref('int_values')
        rows:
          - {case_id: 1, measure: mean_months, value: 6.5}
      - input: ref('int_runs')
        format: csv
        rows: |
          run_id,case_id,held_case_id,model,duration_measure,adolescent_rule,sterility_adjustment
          1,1,1,classic,mean_months,none,1.08
          2,2,2,classic,mean_months,from_20_24,1.08
      - input: ref('int_inputs')
        rows:
          - {case_id: 1, tfr_observed: 3, given_tmfr: 4, cpr_percent: 50, given_abortions: 1.25}
          - case_id: 2
            tfr_from_schedule: 2.96875
            tmfr_20_49: 5
            marital_fertility_20_24: 0.25
            cpr_percent: 100
      - input: ref('int_effectiveness')
        rows:
          - {run_id: 1, effectiveness: 0.9}
          - {run_id: 2, effectiveness: 1}
      - input: ref('int_revised')
        rows: []
    expect:
      rows:
        - {run_id: 1, cm: 0.75, cc: 0.514, ca: 0.8, ci: 0.8, missing: null, warning: null}
        - run_id: 2
          cm: 0.5
          cc: null
          ca: 1
          ci: null
          missing: mean_months
          warning: Cc comes out as -0.08, which is not positive. Ci needs mean_months.
