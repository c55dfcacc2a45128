models:
  - name: supply_factors
    description: >
      One row per country that has population figures and contraceptive: the factor in force.
    data_tests:
      - grain:
          name: supply_factors_grain
          arguments:
            columns: [country_iso3, contraceptive]
    columns:
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: contraceptive, description: '{{ doc("contraceptive") }}'}
      - name: measure
        description: units_per_cyp, or cyp_per_unit for a long-acting contraceptive.
      - name: value
        description: The factor.
      - name: unit
        description: What a commodity is counted in.
      - name: product
        description: The product that a bundled factor is for.
      - name: source
        description: The source that a factor was loaded into. Null for a bundled one.
      - name: citation
        description: Where the factor comes from.
