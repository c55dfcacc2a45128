models:
  - name: country_comparison
    description: >
      One row per national population and method, ranked among the countries of the same source and
      method.
    data_tests:
      - grain:
          name: country_comparison_grain
          arguments:
            columns: [population_id, method]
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
      - {name: continent, description: '{{ doc("continent") }}'}
      - {name: world_region, description: '{{ doc("world_region") }}'}
      - {name: cm, description: '{{ doc("cm") }}'}
      - {name: cc, description: '{{ doc("cc") }}'}
      - {name: ca, description: '{{ doc("ca") }}'}
      - {name: ci, description: '{{ doc("ci") }}'}
      - {name: tfr_observed, description: '{{ doc("tfr_observed") }}'}
      - {name: tfr_predicted, description: '{{ doc("tfr_predicted") }}'}
      - {name: is_abortion_assumed, description: '{{ doc("is_abortion_assumed") }}'}
      - name: is_latest
        description: >
          Whether it is the country's latest survey with the indices that most countries of this
          source and method have.
      - name: cm_rank
        description: Rank of Cm among the latest surveys, from 1 for the lowest.
      - name: cm_minus_median
        description: Cm less its median over the latest surveys.
      - name: cc_rank
        description: Rank of Cc among the latest surveys, from 1 for the lowest.
      - name: cc_minus_median
        description: Cc less its median over the latest surveys.
      - name: ca_rank
        description: Rank of Ca among the latest surveys, from 1 for the lowest.
      - name: ca_minus_median
        description: Ca less its median over the latest surveys.
      - name: ci_rank
        description: Rank of Ci among the latest surveys, from 1 for the lowest.
      - name: ci_minus_median
        description: Ci less its median over the latest surveys.
      - name: tfr_observed_rank
        description: Rank of the observed TFR among the latest surveys, from 1 for the lowest.
      - name: tfr_observed_minus_median
        description: The observed TFR less its median over the latest surveys.
      - name: tfr_predicted_rank
        description: Rank of the predicted TFR among the latest surveys, from 1 for the lowest.
      - name: tfr_predicted_minus_median
        description: The predicted TFR less its median over the latest surveys.
      - name: countries
        description: Number of countries in this source and method.
