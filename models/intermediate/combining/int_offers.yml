models:
  - name: int_offers
    description: >
      The whole groups of inputs that each loaded population has, and could lend, with their years.
