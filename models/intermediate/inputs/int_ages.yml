models:
  - name: int_ages
    description: One row per input set and age.
    columns:
      - name: fertility
        description: f(a), in births per woman a year.
      - name: married
        description: m(a), as a proportion.
      - name: abortion
        description: Abortions per woman a year.
      - name: exposed
        description: x(a), as a proportion.
      - name: protected
        description: p(a), as a proportion.
