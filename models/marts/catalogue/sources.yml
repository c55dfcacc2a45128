models:
  - name: sources
    description: One row per source, with its citation and caveat.
    data_tests:
      - grain:
          name: sources_grain
          arguments:
            columns: [source]
    columns:
      - name: source
        description: Short name of the source.
      - name: citation
        description: The citations of its figures. `measures` has each figure's own.
      - name: caveat
        description: What a reader of its figures must know.
      - name: last_load_id
        description: Number of its latest load.
      - name: last_loaded_at
        description: Time of its latest load, in UTC.
