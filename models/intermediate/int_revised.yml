models:
  - name: int_revised
    description: Cm and Cc of the 2015 model, for each case that has its inputs.
    config:
      schema: intermediate
    columns:
      - {name: case_id, description: '{{ doc("case_id") }}'}
      - name: earlier_case_id
        description: The earlier survey that the inputs are dated back towards.
      - name: earlier_weight
        description: The weight of that survey.
      - name: has_exposure_schedule
        description: Whether x(a) is known at every age.
      - name: revised_cm
        description: Cm of the 2015 model.
      - name: revised_cc
        description: Cc of the 2015 model.
