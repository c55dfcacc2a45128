title: Fertility in all countries
source: warehouse

queries:
  loaded:
    sql: select count(*) as countries, sum(surveys) as surveys from analytics.countries where surveys > 0
  stalled:
    sql: select count(*) as countries from analytics.stall_periods where is_ongoing
  latest:
    sql: |
      select country, world_region, tfr, cpr_percent, survey_label
      from analytics.survey_indicators
      where is_latest
      order by tfr desc, country
  trends:
    sql: |
      select area, make_date(year, 7, 1) as year, value as tfr
      from analytics.area_trends
      where indicator = 'tfr' and area in (select world_region from analytics.countries)
      order by area, year
  stalls:
    sql: |
      select country, from_year || ' to ' || to_year as years, from_tfr, to_tfr
      from analytics.stall_periods
      where is_ongoing
      order by from_year, country

charts:
  countries: {type: kpi, query: loaded, value: countries, label: Countries loaded}
  surveys: {type: kpi, query: loaded, value: surveys, label: Surveys}
  stalled: {type: kpi, query: stalled, value: countries, label: Stalled or rising at the latest survey}
  use_and_fertility:
    type: scatter
    title: Fertility and contraception, at each latest survey
    query: latest
    x: cpr_percent
    y: tfr
    x_label: Married women who use contraception (%)
    y_label: Births per woman
  trends:
    type: line
    title: Regions' trends
    query: trends
    x: year
    y: tfr
    color: area
    style: {endpoint_labels: {visible: false}}
    y_label: Births per woman
  latest:
    type: table
    title: Latest survey of each country
    query: latest
    style: {columns: {tfr: {format: ".1f"}, cpr_percent: {format: ".1f"}}}
    warnings_ignore: [WARN-LIKELY-CURRENCY-OR-PERCENT-MISSING-FORMATTER]
  stalls:
    type: table
    title: Stalls and rises that go on
    query: stalls
    style: {columns: {from_tfr: {format: ".1f"}, to_tfr: {format: ".1f"}}}

rows:
  - cols: [countries, surveys, stalled]
  - cols: [use_and_fertility, trends]
  - cols: [latest, stalls]
  - text: >
      Source: the merged record of fertility-warehouse, method auto. A region has a line only while
      half of its women are covered. The table
      `analytics.provenance` cites each figure. `warehouse fetch --all --national` gets every country.
