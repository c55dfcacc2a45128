models:
  - name: int_inputs
    description: One row per input set, with the inputs that do not depend on the method.
    columns:
      - {name: input_set_id, description: '{{ doc("input_set_id") }}'}
      - {name: tfr_observed, description: '{{ doc("tfr_observed") }}'}
      - {name: cpr_percent, description: '{{ doc("cpr_percent") }}'}
      - name: given_tmfr
        description: TMFR as the source gives it.
      - name: given_effectiveness
        description: e as the source gives it.
      - name: given_abortions
        description: The total abortion rate as the source gives it.
      - name: modern_percent
        description: Percent of married women who use a modern method.
      - name: general_abortion
        description: Abortions per woman a year, at all ages.
      - {name: childless_45_49_percent, description: '{{ doc("childless_45_49_percent") }}'}
      - name: printed_cm
        description: Cm as printed.
      - name: printed_cc
        description: Cc as printed.
      - name: printed_ca
        description: Ca as printed.
      - name: printed_ci
        description: Ci as printed.
      - name: has_marriage_schedule
        description: Whether m(a) is known at every age.
      - {name: tfr_from_schedule, description: '{{ doc("tfr_from_schedule") }}'}
      - name: abortions_from_schedule
        description: "5 times the sum of the abortion rates by age."
      - {name: fertility_15_19, description: '{{ doc("fertility_15_19") }}'}
      - name: married_15_19
        description: m(15-19).
      - name: marital_fertility_15_19
        description: g(15-19), before any rule.
      - name: marital_fertility_20_24
        description: g(20-24).
      - {name: tmfr_20_49, description: '{{ doc("tmfr_20_49") }}'}
      - name: cm_note
        description: The source's derivation of the inputs of Cm.
      - name: cc_note
        description: The source's derivation of the inputs of Cc.
      - name: ca_note
        description: The source's derivation of the inputs of Ca.
      - name: printed_cm_note
        description: The source's derivation of its printed Cm.
      - name: printed_cc_note
        description: The source's derivation of its printed Cc.
      - name: printed_ca_note
        description: The source's derivation of its printed Ca.
      - name: printed_ci_note
        description: The source's derivation of its printed Ci.
