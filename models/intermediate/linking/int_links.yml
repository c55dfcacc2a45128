models:
  - name: int_links
    description: >
      Each index of each merged population, on the route of its series.
