models:
  - name: methods
    description: One row per method, bundled or your own, with its parameters.
    data_tests:
      - grain:
          name: methods_grain
          arguments:
            columns: [method]
    columns:
      - name: method
        description: Name of the method.
      - {name: description, description: '{{ doc("description") }}'}
      - {name: model, description: '{{ doc("model") }}'}
      - {name: duration_measure, description: '{{ doc("duration_measure") }}'}
      - {name: needs_duration, description: '{{ doc("needs_duration") }}'}
      - {name: total_fecundity, description: '{{ doc("total_fecundity") }}'}
      - {name: sterility_adjustment, description: '{{ doc("sterility_adjustment") }}'}
      - {name: adolescent_rule, description: '{{ doc("adolescent_rule") }}'}
      - {name: uses_cp, description: '{{ doc("uses_cp") }}'}
      - {name: general_abortion_years, description: '{{ doc("general_abortion_years") }}'}
      - name: method_order
        description: Order of the methods.
