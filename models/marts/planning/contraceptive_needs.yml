models:
  - name: contraceptive_needs
    description: >
      One row per plan, fifth year and contraceptive: its users, and what they need in a year.
    data_tests:
      - grain:
          name: contraceptive_needs_grain
          arguments:
            columns: [source, country_iso3, scenario, year, contraceptive]
    columns:
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: scenario, description: '{{ doc("plan_scenario") }}'}
      - {name: year, description: '{{ doc("plan_year") }}'}
      - {name: contraceptive, description: '{{ doc("contraceptive") }}'}
      - name: share_percent
        description: Its share of users.
      - name: users
        description: Married women aged 15-49 who use it.
      - name: acceptors
        description: "New users a year of a long-acting contraceptive: growth, and those replaced."
      - name: commodities
        description: Units a year. Null where there is no supply factor.
      - name: unit
        description: What a commodity is counted in.
      - name: couple_years
        description: Couple-years of protection from a year's commodities.
      - {name: survey_source, description: '{{ doc("survey_source") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: method, description: '{{ doc("method") }}'}
