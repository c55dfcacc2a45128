models:
  - name: int_ages
    description: One row per input set and age.
    columns:
      - {name: input_set_id, description: '{{ doc("input_set_id") }}'}
      - {name: age, description: '{{ doc("age") }}'}
      - name: fertility
        description: f(a), in births per woman a year.
      - name: married
        description: m(a), as a proportion.
      - {name: cpr_percent, description: '{{ doc("cpr_percent") }}'}
      - name: abortion
        description: Abortions per woman a year.
      - name: exposed
        description: x(a), as a proportion.
      - name: protected
        description: p(a), as a proportion.
