seeds:
  - name: unmerged_files
    description: >
      The bundled papers and textbook examples. They are there to be checked, and stay out of the
      merged record.
    config:
      schema: intermediate
