models:
  - name: int_classic_indices
    description: >
      The indices of Bongaarts's model of 1978, for each calculation under a classic method.

unit_tests:
  - name: indices_follow_bongaarts
    description: >
      Round numbers, worked by hand. Cm = 3 / 4, Cc = 1 - 1.08 × 0.5 × 0.9, Ca = 3 / (3 + 0.4 ×
      1.5 × 1.25) and Ci = 20 / 25. The second has g(15-19) = 0.75 × 0.25, so Cm = 2.96875 /
      (5 + 0.9375), and no other input.
    model: int_classic_indices
    given:
      - input: ref('constants')
        rows:
          - {constant: birth_interval_months, value: 20}
          - {constant: fecund_interval_months, value: 18.5}
          - {constant: births_averted_per_abortion, value: 0.4}
          - {constant: adolescent_multiplier, value: 0.75}
      - input: ref('int_calculation_inputs')
        rows:
          - model: classic
            tfr_observed: 3
            given_tmfr: 4
            sterility_adjustment: 1.08
            cpr_percent: 50
            effectiveness: 0.9
            held_tfr: 3
            held_u: 0.5
            abortions_per_woman: 1.25
            own_i: 6.5
          - model: classic
            adolescent_rule: from_20_24
            tfr_from_schedule: 2.96875
            tmfr_20_49: 5
            marital_fertility_20_24: 0.25
    expect:
      rows:
        - {cm: 0.75, cc: 0.514, ca: 0.8, ci: 0.8}
        - {cm: 0.5, cc: null, ca: null, ci: null}
