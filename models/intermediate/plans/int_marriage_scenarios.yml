models:
  - name: int_marriage_scenarios
    description: Each population's fertility at other proportions married at 15-19.
