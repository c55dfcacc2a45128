models:
  - name: int_citations
    description: >
      The citations behind each population.
