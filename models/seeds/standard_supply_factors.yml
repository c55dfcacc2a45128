seeds:
  - name: standard_supply_factors
    description: The bundled supply factors. `supply_factors` has those in force.
    config: {schema: intermediate}
