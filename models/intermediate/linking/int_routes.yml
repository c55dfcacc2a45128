models:
  - name: int_routes
    description: >
      Each index of each merged population, by every route that its inputs allow.
