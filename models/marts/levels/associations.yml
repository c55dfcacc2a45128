models:
  - name: associations
    description: >
      One row per set of points, with the regression of fertility on contraceptive use. The series
      is null across countries, and the survey is null except across ages.
    data_tests:
      - grain:
          name: associations_grain
          arguments:
            columns: [scope, source, series_id, survey_id]
    columns:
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
      - name: "n"
        description: Number of points.
      - name: correlation
        description: Pearson's r.
      - name: intercept
        description: The line's y where x is 0.
      - name: slope
        description: Change in y for one unit of x.
      - name: p_value
        description: Two-sided p of the t test that r is 0.
      - {name: reason, description: '{{ doc("reason") }}'}
