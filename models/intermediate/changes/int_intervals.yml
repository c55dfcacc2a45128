models:
  - name: int_intervals
    description: The columns that name a pair of surveys, for each basis.
    columns:
      - {name: pair_id, description: '{{ doc("pair_id") }}'}
      - {name: series_id, description: '{{ doc("series_id") }}'}
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: sort_order, description: '{{ doc("sort_order") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - {name: from_year, description: '{{ doc("from_year") }}'}
      - {name: to_year, description: '{{ doc("to_year") }}'}
      - {name: from_survey_id, description: '{{ doc("from_survey_id") }}'}
      - {name: to_survey_id, description: '{{ doc("to_survey_id") }}'}
      - {name: is_consecutive, description: '{{ doc("is_consecutive") }}'}
      - {name: basis, description: '{{ doc("basis") }}'}
      - {name: caveat, description: '{{ doc("caveat") }}'}
