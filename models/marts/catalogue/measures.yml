models:
  - name: measures
    description: One row per observation, with its unit and the file or URL that it came from.
    config:
      materialized: portable_view
    data_tests:
      - grain:
          name: measures_grain
          arguments:
            columns: [population_id, measure, age, contraceptive]
      - holds:
          name: evidence_is_a_known_code
          arguments:
            expression: coalesce(evidence, '') in ('measured', 'derived', 'estimate')
    columns:
      - {name: population_id, description: '{{ doc("population_id") }}'}
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: sort_order, description: '{{ doc("sort_order") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: survey_year, description: '{{ doc("survey_year") }}'}
      - {name: survey_label, description: '{{ doc("survey_label") }}'}
      - {name: measure, description: '{{ doc("measure") }}'}
      - {name: age, description: '{{ doc("age") }}'}
      - {name: contraceptive, description: '{{ doc("contraceptive") }}'}
      - {name: value, description: '{{ doc("value") }}'}
      - name: unit
        description: Unit of the value.
      - name: standard_error
        description: Its standard error, in the same unit.
      - name: sample_size
        description: Unweighted cases behind it.
      - name: is_small_sample
        description: Whether it was bracketed, or rests on fewer than 50 cases.
      - {name: derivation, description: '{{ doc("derivation") }}'}
      - name: note
        description: Free text, such as the table that printed it.
      - name: origin
        description: The file or URL that it was loaded from.
      - name: sha256
        description: Checksum of that input.
      - name: loaded_at
        description: When it was stored, in UTC.
      - name: citation
        description: "How to cite it: the citation of its load, else the file that it came from."
      - name: filled_from
        description: >
          In a combined source, the source that it was borrowed from. `note` gives the years.
      - name: evidence
        description: >
          measured by that survey, derived from its own figures, or an estimate from outside it.
