models:
  - name: int_stored_populations
    description: >
      The stored populations, with their nesting, and which of a survey's subgroups count each woman
      once.
