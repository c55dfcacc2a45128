models:
  - name: countries
    description: One row per country that has figures.
    data_tests:
      - grain:
          name: countries_grain
          arguments:
            columns: [country_iso3]
    columns:
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: continent, description: '{{ doc("continent") }}'}
      - {name: world_region, description: '{{ doc("world_region") }}'}
