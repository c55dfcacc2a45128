models:
  - name: tfr_series
    description: >
      One observed TFR for each survey, from the first-ranked source that has it. Malaria surveys,
      AIDS surveys and estimates come in only where a country has nothing better.
    data_tests:
      - grain:
          name: tfr_series_grain
          arguments:
            columns: [country_iso3, survey_id, dimension, subgroup]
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
      - {name: tfr_observed, description: '{{ doc("tfr_observed") }}'}
      - {name: tfr_observed_se, description: '{{ doc("tfr_observed_se") }}'}
