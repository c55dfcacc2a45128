seeds:
  - name: age_weights
    description: >
      One row per age group, with the weights of the 2015 model (Bongaarts 2015, as in Rodríguez
      2017).
    config:
      column_types: {fecundity_adjustment: double}
    data_tests:
      - grain:
          name: age_weights_grain
          arguments:
            columns: [age]
    columns:
      - name: age
        description: Age group.
      - name: fecundity_adjustment
        description: r(a), which allows for the greater fecundity of users.
      - name: fecundity_weight
        description: w(a), the weight of the age group in Cc.
