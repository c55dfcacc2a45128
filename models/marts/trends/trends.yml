models:
  - name: trends
    description: One row per series, with the least-squares line of ln TFR on the year.
    data_tests:
      - grain:
          name: trends_grain
          arguments:
            columns: [series_id]
      - holds:
          name: trends_explain_each_null
          arguments:
            expression: >
              (replacement_year is null) = (reason is not null)
    columns:
      - {name: series_id, description: '{{ doc("series_id") }}'}
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: sort_order, description: '{{ doc("sort_order") }}'}
      - {name: surveys, description: '{{ doc("surveys") }}'}
      - {name: first_year, description: '{{ doc("first_year") }}'}
      - {name: last_year, description: '{{ doc("last_year") }}'}
      - name: annual_rate
        description: Slope of ln TFR per year. -0.03 is a fall of about 3% a year.
      - name: intercept
        description: The line's ln TFR in the year 0.
      - name: r_squared
        description: Share of the variance of ln TFR that the line explains.
      - name: replacement_year
        description: >
          The year in which the line crosses replacement. Null unless it falls, and where the
          surveys have reached replacement or have stayed above it past that year.
      - {name: reason, description: '{{ doc("reason") }}'}
      - name: replacement_seen_year
        description: The year since which the surveys have been at or below replacement.
      - name: is_off_trend
        description: >
          Whether the line has crossed replacement while the last survey is still above it.
