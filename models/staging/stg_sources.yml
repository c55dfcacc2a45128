models:
  - name: stg_sources
    description: >
      The stored sources, and the merged record.
