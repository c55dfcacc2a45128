seeds:
  - name: recipes
    description: >
      Each way of computing an index: the route that it belongs to, the groups of inputs that it
      reads, whether it only stands in for what the model calls for, and its words.
    config:
      schema: intermediate
