models:
  - name: int_changes
    description: Proportional changes, for each pair and basis.
    columns:
      - name: comparison
        description: time, gap or rounding.
      - name: marriage
        description: Proportional change in Cm.
      - name: contraception
        description: Proportional change in Cc.
      - name: abortion
        description: Proportional change in Ca.
      - name: infecundability
        description: Proportional change in Ci.
      - name: sterility
        description: Proportional change in Cp.
      - name: unexplained
        description: Proportional change in the implied total fecundity.
      - name: total
        description: Proportional change in the TFR.
      - name: interaction
        description: The total less the other changes.
      - name: marriage_se
        description: Standard error of the change in Cm.
      - name: contraception_se
        description: Standard error of the change in Cc.
      - name: abortion_se
        description: Standard error of the change in Ca.
      - name: infecundability_se
        description: Standard error of the change in Ci.
      - name: total_se
        description: Standard error of the change in the TFR.

unit_tests:
  - name: changes_leave_an_interaction
    description: >
      Cm and Cc halve, so the predicted TFR falls by three quarters, and the interaction is a
      quarter. The observed TFR only halves, so the implied total fecundity doubles.
    model: int_changes
    given:
      - input: ref('int_indices')
        format: csv
        rows: |
          calculation_id,uses_cp,cm,cc,ca,ci,cp_in_product,tfr_predicted,tfr_observed
          1,false,1,1,1,0.5,1,8,4
          2,false,0.5,0.5,1,0.5,1,2,2
      - input: ref('int_standard_errors')
        rows: []
      - input: ref('int_pairs')
        format: csv
        rows: |
          from_calculation_id,to_calculation_id,is_complete,is_partial,cm_explains,cc_explains,ca_explains,ci_explains
          1,2,true,false,true,true,true,true
    expect:
      format: csv
      rows: |
        basis,from_tfr,marriage,contraception,abortion,unexplained,interaction,total
        predicted,8,-0.5,-0.5,0,0,0.25,-0.75
        observed,4,-0.5,-0.5,0,1,-0.5,-0.5
