models:
  - name: int_borrowings
    description: >
      Each group of inputs that a population of a combined source borrows: from which filler, from
      which survey or estimate, and how far towards the one on the other side of its year.
    config:
      materialized: ephemeral
