title: One country against its area
source: warehouse

variables:
  country:
    default: Bangladesh
    required: true
    options: {query: names}

queries:
  names:
    sql: select distinct country from analytics.latest order by country
  latest:
    sql: |
      select tfr, cpr_percent, 'Of ' || survey_label as survey_label
      from analytics.survey_indicators
      where is_latest and {{ filter('country', country) }}
  fertility:
    sql: |
      select country as place, make_date(year, 7, 1) as year, tfr as value
      from analytics.country_years where tfr is not null and {{ filter('country', country) }}
      union all
      select area, make_date(year, 7, 1), value
      from analytics.area_trends join analytics.countries on area = world_region
      where indicator = 'tfr' and {{ filter('country', country) }}
      order by year
  use:
    sql: |
      select country as place, make_date(year, 7, 1) as year, cpr_percent as value
      from analytics.country_years where cpr_percent is not null and {{ filter('country', country) }}
      union all
      select area, make_date(year, 7, 1), value
      from analytics.area_trends join analytics.countries on area = world_region
      where indicator = 'cpr_percent' and {{ filter('country', country) }}
      order by year
  causes:
    sql: |
      select component as part, sum(change_births) as births,
        min(from_year) || ' to ' || max(to_year) as known_for
      from analytics.changes
      where {{ filter('country', country) }}
      group by component
      order by births
  area_causes:
    sql: |
      select area, decade || 's' as decade, component as part, births_per_decade, countries
      from analytics.area_changes join analytics.countries on area = world_region
      where {{ filter('country', country) }}
      order by decade desc, part

charts:
  tfr: {type: kpi, query: latest, value: tfr, label: Births per woman, style: {value: {format: ".1f"}}}
  cpr:
    type: kpi
    query: latest
    value: cpr_percent
    label: Married women using contraception (%)
    style: {value: {format: ".1f"}}
    warnings_ignore: [WARN-LIKELY-CURRENCY-OR-PERCENT-MISSING-FORMATTER]
  survey: {type: kpi, query: latest, value: survey_label, label: Latest survey}
  fertility: {type: line, title: Total fertility rate, query: fertility, x: year, y: value, color: place, y_label: Births per woman}
  use: {type: line, title: Contraceptive use, query: use, x: year, y: value, color: place, y_label: Percent of married women}
  causes: {type: table, title: "The country's change in births per woman, by cause", query: causes}
  area_causes: {type: table, title: "Its area's pace, by cause", query: area_causes}

rows:
  - cols: [tfr, cpr, survey]
  - cols: [fertility, use]
  - cols: [causes, area_causes]
  - text: >
      Source: the merged record of fertility-warehouse, method auto. Years between surveys lie on a
      straight line. An area has a line only while half of its women are covered.
      `warehouse decompose COUNTRY` gives each part's interval.
