models:
  - name: int_mixes
    description: >
      Each nation's method mix, in percent of women or of users.
