models:
  - name: projected_population
    description: >
      One row per plan, fifth year, sex and age group.
    data_tests:
      - grain:
          name: projected_population_grain
          arguments:
            columns: [source, country_iso3, scenario, year, sex, age]
    columns:
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: scenario, description: '{{ doc("plan_scenario") }}'}
      - {name: year, description: '{{ doc("plan_year") }}'}
      - {name: sex, description: '{{ doc("sex") }}'}
      - {name: age, description: '{{ doc("age") }}'}
      - name: first_age
        description: The youngest age in the group, to sort by.
      - name: population
        description: Persons.
