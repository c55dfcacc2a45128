models:
  - name: int_regression_points
    description: The points of each regression of fertility on contraceptive use.
    columns:
      - {name: sample_id, description: '{{ doc("sample_id") }}'}
      - {name: purpose, description: '{{ doc("purpose") }}'}
      - {name: scope, description: '{{ doc("scope") }}'}
      - {name: source, description: '{{ doc("source") }}'}
      - {name: series_id, description: '{{ doc("series_id") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: sort_order, description: '{{ doc("sort_order") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: survey_year, description: '{{ doc("survey_year") }}'}
      - {name: x_measure, description: '{{ doc("x_measure") }}'}
      - {name: y_measure, description: '{{ doc("y_measure") }}'}
      - name: x
        description: The points' x values.
      - name: "y"
        description: The points' y values.
