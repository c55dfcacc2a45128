models:
  - name: surveys
    description: One row per survey, or year or period of estimates, that has figures.
    data_tests:
      - grain:
          name: surveys_grain
          arguments:
            columns: [survey_id]
    columns:
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: survey_year, description: '{{ doc("survey_year") }}'}
      - {name: survey_label, description: '{{ doc("survey_label") }}'}
      - name: survey_type
        description: DHS, MIS, MICS and so on, where it is known, or estimate for a modelled figure.
