models:
  - name: plans
    description: >
      One row per source of population figures, country and plan, with the reason where it cannot be
      made.
    data_tests:
      - grain:
          name: plans_grain
          arguments:
            columns: [source, country_iso3, scenario]
    columns:
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: scenario, description: '{{ doc("plan_scenario") }}'}
      - name: goals
        description: Its goals, as they are typed.
      - name: first_year
        description: The year of the population that it starts from.
      - name: last_year
        description: Its last year.
      - {name: survey_source, description: '{{ doc("survey_source") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - name: warning
        description: Why it has no rows in `projections`.
