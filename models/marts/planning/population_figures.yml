models:
  - name: population_figures
    description: >
      One row per loaded figure that projections start from. They belong to no survey.
    data_tests:
      - grain:
          name: population_figures_grain
          arguments:
            columns: [source, country_iso3, year, measure, sex, age]
    columns:
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: year, description: '{{ doc("plan_year") }}'}
      - name: measure
        description: Such as population, survival_ratio, death_rate, net_migration or tfr.
      - name: sex
        description: female or male. Null for both, and for fertility.
      - {name: age, description: '{{ doc("age") }}'}
      - name: value
        description: >
          In the measure's unit. People are persons, even if they were loaded as thousands.
      - name: note
        description: Free text.
      - name: citation
        description: How to cite the load that it came from.
      - name: loaded_at
        description: When it was stored, in UTC.
