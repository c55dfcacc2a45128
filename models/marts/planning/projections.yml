models:
  - name: projections
    description: >
      One row per plan and fifth year: the population, its births and its age structure.
    data_tests:
      - grain:
          name: projections_grain
          arguments:
            columns: [source, country_iso3, scenario, year]
    columns:
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: scenario, description: '{{ doc("plan_scenario") }}'}
      - {name: year, description: '{{ doc("plan_year") }}'}
      - name: population
        description: Persons. Women alone, where the source has no men.
      - name: under_15_percent
        description: Share under 15.
      - name: over_65_percent
        description: Share aged 65 and over.
      - name: dependency_ratio
        description: Those two groups, per 100 aged 15-64.
      - name: is_window_open
        description: Whether under 30% are under 15, and under 15% are 65 and over.
      - name: baseline_population
        description: Persons in the baseline.
      - name: births
        description: In the five years, of both sexes. Null in the last year.
      - name: deaths
        description: In the five years.
      - name: net_migrants
        description: In the five years.
      - name: births_averted
        description: The baseline's births in the five years, less the plan's.
      - name: tfr
        description: In the five years. A goal is taken at their midpoint.
      - name: cpr_percent
        description: >
          The prevalence that the model ties to that TFR, with the other indices fixed.
      - name: demand_percent
        description: The survey's prevalence plus unmet need.
      - name: married_women
        description: Aged 15-49, by the latest proportions married.
      - {name: users, description: '{{ doc("users") }}'}
      - {name: survey_source, description: '{{ doc("survey_source") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: method, description: '{{ doc("method") }}'}
