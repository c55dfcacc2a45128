models:
  - name: trend_projections
    description: >
      One row per series with a trend and year, from its first survey to 15 years after its last.
    data_tests:
      - grain:
          name: trend_projections_grain
          arguments:
            columns: [series_id, year]
    columns:
      - {name: series_id, description: '{{ doc("series_id") }}'}
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: sort_order, description: '{{ doc("sort_order") }}'}
      - name: year
        description: Calendar year.
      - name: tfr
        description: The TFR on the trend.
      - name: tfr_low
        description: Lower end of the 95% prediction interval.
      - name: tfr_high
        description: Upper end of the 95% prediction interval.
      - name: is_projected
        description: Whether the year is after the last survey.
