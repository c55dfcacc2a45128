models:
  - name: populations
    description: One row per source, survey and subgroup, with the nesting of subgroups.
    data_tests:
      - grain:
          name: populations_grain
          arguments:
            columns: [source, survey_id, dimension, subgroup]
    columns:
      - {name: population_id, description: '{{ doc("population_id") }}'}
      - {name: series_id, description: '{{ doc("series_id") }}'}
      - name: source
        description: '{{ doc("source") }}'
        data_tests:
          - relationships:
              arguments: {to: ref('sources'), field: source}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: sort_order, description: '{{ doc("sort_order") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: survey_year, description: '{{ doc("survey_year") }}'}
      - {name: survey_label, description: '{{ doc("survey_label") }}'}
      - name: parent_subgroup
        description: The subgroup that contains this one in this survey.
      - name: level
        description: Depth of nesting, from 1.
      - {name: is_parent, description: '{{ doc("is_parent") }}'}
      - name: is_in_series
        description: >
          Whether changes over time use it. They leave out a second survey in one year, and malaria
          surveys, AIDS surveys and estimates where the source has better for the country.
