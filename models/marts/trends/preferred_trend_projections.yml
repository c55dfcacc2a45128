models:
  - name: preferred_trend_projections
    description: >
      As `trend_projections`, for each series of `tfr_series`. `warehouse trend` answers from it.
    data_tests:
      - grain:
          name: preferred_trend_projections_grain
          arguments:
            columns: [country_iso3, dimension, subgroup, year]
    columns:
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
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
