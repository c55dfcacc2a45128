seeds:
  - name: boundary_changes
    description: >
      One row per change of a region's boundary. A pair of surveys that spans one gets a caveat.
    data_tests:
      - grain:
          name: boundary_changes_grain
          arguments:
            columns: [country_iso3, subgroup, first_year]
    columns:
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - name: first_year
        description: First year in which a survey has the new boundary.
      - {name: description, description: '{{ doc("description") }}'}
