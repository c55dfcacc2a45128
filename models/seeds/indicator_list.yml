seeds:
  - name: indicator_list
    description: The figures of `country_years`. The macro `indicators` lists the same names.
    config: {schema: intermediate, column_types: {decimals: integer}}
