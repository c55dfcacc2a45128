seeds:
  - name: routes
    description: The routes by which the method auto can reach each index, best first.
    config:
      schema: intermediate
