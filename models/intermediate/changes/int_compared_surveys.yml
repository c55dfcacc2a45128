models:
  - name: int_compared_surveys
    description: >
      The survey of each country that is compared with others. `compare` puts its own choice here.
