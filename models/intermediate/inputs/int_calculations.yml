models:
  - name: int_calculations
    description: One row per input set and method, with the parameters in force.
    columns:
      - {name: calculation_id, description: '{{ doc("calculation_id") }}'}
      - {name: input_set_id, description: '{{ doc("input_set_id") }}'}
      - {name: population_id, description: '{{ doc("population_id") }}'}
      - {name: purpose, description: '{{ doc("purpose") }}'}
      - {name: scenario, description: '{{ doc("scenario") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - {name: model, description: '{{ doc("model") }}'}
      - {name: needs_duration, description: '{{ doc("needs_duration") }}'}
      - {name: general_abortion_years, description: '{{ doc("general_abortion_years") }}'}
      - name: held_input_set_id
        description: The input set that gives the inputs which a scenario leaves as surveyed.
      - {name: duration_measure, description: '{{ doc("duration_measure") }}'}
      - {name: adolescent_rule, description: '{{ doc("adolescent_rule") }}'}
      - {name: uses_cp, description: '{{ doc("uses_cp") }}'}
      - {name: total_fecundity, description: '{{ doc("total_fecundity") }}'}
      - {name: sterility_adjustment, description: '{{ doc("sterility_adjustment") }}'}
      - name: set_cm
        description: Cm, if a scenario sets it.
      - name: set_cc
        description: Cc, if a scenario sets it.
      - name: set_ca
        description: Ca, if a scenario sets it.
      - name: set_ci
        description: Ci, if a scenario sets it.
      - name: set_effectiveness
        description: e, if a scenario sets it.
      - name: set_infecundability_months
        description: i, if a scenario sets it.
