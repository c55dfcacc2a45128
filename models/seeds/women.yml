seeds:
  - name: women
    description: >
      Women aged 15-49 in each DHS country in 2024, and those married or in a union, in thousands.
      From the UN Population Division's Estimates and Projections of Women of Reproductive Age Who
      Are Married or in a Union, 2024 revision.
    config:
      schema: intermediate
      column_types: {women_thousands: integer, married_women_thousands: integer}
