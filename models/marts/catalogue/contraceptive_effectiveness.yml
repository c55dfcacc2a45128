models:
  - name: contraceptive_effectiveness
    description: >
      One row per method and contraceptive, with the weight that it has in average effectiveness.
    data_tests:
      - grain:
          name: contraceptive_effectiveness_grain
          arguments:
            columns: [method, contraceptive]
    columns:
      - {name: method, description: '{{ doc("method") }}'}
      - name: contraceptive
        description: The contraceptive. One that is not listed counts as other.
      - {name: effectiveness, description: '{{ doc("effectiveness") }}'}
