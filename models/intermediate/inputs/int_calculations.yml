models:
  - name: int_calculations
    description: One row per input set and method, with the parameters in force.
    columns:
      - name: held_input_set_id
        description: The input set that gives the inputs which a scenario leaves as surveyed.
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
