models:
  - name: data_dictionary
    description: One row per column of these tables.
    data_tests:
      - grain:
          name: data_dictionary_grain
          arguments:
            columns: [table_name, column_name]
      - holds:
          name: everything_is_described
          arguments:
            expression: >
              coalesce(description, '') != '' and coalesce(table_description, '') != ''
    columns:
      - name: table_name
        data_type: varchar
        description: The table.
      - name: table_description
        data_type: varchar
        description: What the table holds.
      - name: column_name
        data_type: varchar
        description: The column.
      - name: position
        data_type: integer
        description: Its place in the table, from 1.
      - name: data_type
        data_type: varchar
        description: Its type in DuckDB.
      - name: is_key
        data_type: boolean
        description: Whether it is among the columns that identify a row.
      - {name: description, data_type: varchar, description: '{{ doc("description") }}'}
