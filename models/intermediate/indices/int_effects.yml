models:
  - name: int_effects
    description: Births inhibited, for each calculation and determinant.
    columns:
      - name: share_percent
        description: Its percent of all births inhibited.

unit_tests:
  - name: effects_are_shared_by_logarithms
    description: Cc is Cm squared, so it has twice Cm's share of 16 - 1 births.
    model: int_effects
    given:
      - input: ref('int_indices')
        format: csv
        rows: |
          purpose,is_reported,uses_cp,cm,cc,ca,ci,cp_in_product,total_fecundity,tfr_predicted
          survey,true,false,0.5,0.25,1,0.5,1,16,1
    expect:
      format: csv
      rows: |
        determinant,reduction_percent,share_percent,births_inhibited
        marriage,50,25,3.75
        contraception,75,50,7.5
        abortion,0,0,0
        infecundability,50,25,3.75
