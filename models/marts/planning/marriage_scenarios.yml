models:
  - name: marriage_scenarios
    description: >
      One row per population, method, assumption and percent married at 15-19: the current one, and
      below it every whole percent for a nation and every fifth for a subgroup.
    config:
      materialized: portable_view
    data_tests:
      - grain:
          name: marriage_scenarios_grain
          arguments:
            columns: [population_id, method, assumption, married_15_19_percent]
      - holds:
          name: marriage_scenarios_explain_each_null
          arguments:
            expression: >
              (tfr is null) = (reason is not null)
    columns:
      - {name: population_id, description: '{{ doc("population_id") }}'}
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: sort_order, description: '{{ doc("sort_order") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: survey_year, description: '{{ doc("survey_year") }}'}
      - {name: survey_label, description: '{{ doc("survey_label") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - name: assumption
        description: asfr_fixed (Rabbi et al.) or marital_fertility_fixed.
      - {name: married_15_19_percent, description: '{{ doc("married_15_19_percent") }}'}
      - name: is_current
        description: Whether this is the percent that the survey found.
      - name: marital_fertility_15_19_per_1000
        description: Births a year per 1,000 married women aged 15-19.
      - {name: tmfr, description: '{{ doc("tmfr") }}'}
      - {name: cm, description: '{{ doc("cm") }}'}
      - name: tfr
        description: >
          Births per woman: at the predicted level under asfr_fixed, else at the observed level.
      - {name: reason, description: '{{ doc("reason") }}'}
