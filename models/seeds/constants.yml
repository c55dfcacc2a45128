seeds:
  - name: constants
    description: One row per constant that is the same in every method.
    config:
      column_types: {value: double}
    data_tests:
      - grain:
          name: constants_grain
          arguments:
            columns: [constant]
    columns:
      - name: constant
        description: Its name.
      - name: value
        description: Its value.
      - {name: description, description: '{{ doc("description") }}'}
