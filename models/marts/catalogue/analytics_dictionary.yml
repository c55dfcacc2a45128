models:
  - name: analytics_dictionary
    description: One row per column of the schema `analytics`.
    data_tests:
      - grain:
          name: analytics_dictionary_grain
          arguments:
            columns: [table_name, column_name]
      - holds:
          name: analytics_is_described
          arguments:
            expression: >
              coalesce(description, '') != '' and coalesce(table_description, '') != ''
    columns:
      - name: table_name
        description: The table.
      - name: table_description
        description: What the table holds.
      - name: column_name
        description: The column.
      - name: position
        description: Its place in the table, from 1.
      - name: data_type
        description: Its type in DuckDB.
      - name: is_key
        description: Whether it is among the columns that identify a row.
      - {name: description, description: '{{ doc("description") }}'}
