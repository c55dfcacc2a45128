models:
  - name: revisions
    description: >
      One row per figure of a source that a write added, replaced or removed. `warehouse history
      --clear` empties it.
    config:
      materialized: portable_view
    data_tests:
      - grain:
          name: revisions_grain
          # It is grouped by these, so only the nations' rows are checked, which takes less time.
          config: {where: "dimension = 'total'"}
          arguments:
            columns:
              [write_id, source, country_iso3, survey_id, dimension, subgroup, year, sex, measure,
               age, contraceptive]
    columns:
      - {name: write_id, description: The number that `warehouse history` gives the write.}
      - {name: written_at, description: "When it was stored, in UTC."}
      - {name: command, description: "load, fetch, unload, undo or build."}
      - {name: source, description: The source whose figure it is.}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: survey_id, description: Its survey. Null for a population figure or a supply factor.}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: year, description: The year of a population figure.}
      - {name: sex, description: The sex of a population figure.}
      - {name: measure, description: '{{ doc("measure") }}'}
      - {name: age, description: '{{ doc("age") }}'}
      - {name: contraceptive, description: '{{ doc("contraceptive") }}'}
      - {name: old_value, description: The value before the write. Null if it was added.}
      - {name: new_value, description: The value after the write. Null if it was removed.}
      - name: change
        description: added, replaced or removed. A new standard error or evidence also replaces.
