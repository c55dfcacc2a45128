models:
  - name: int_supply_factors
    description: >
      The supply factor in force for each country and contraceptive.
