seeds:
  - name: components
    description: One row per determinant or other component of a change, with its order.
    data_tests:
      - grain:
          name: components_grain
          arguments:
            columns: [component]
    columns:
      - name: component
        description: Its name.
      - {name: component_order, description: '{{ doc("component_order") }}'}
      - name: is_determinant
        description: Whether it has an index of its own.
      - {name: description, description: '{{ doc("description") }}'}
