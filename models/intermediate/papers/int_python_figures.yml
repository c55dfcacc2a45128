models:
  - name: int_python_figures
    description: The papers' results that need Python, for each calculation or set of points.
    columns:
      - {name: calculation_id, description: '{{ doc("calculation_id") }}'}
      - {name: sample_id, description: '{{ doc("sample_id") }}'}
      - {name: figure, description: '{{ doc("figure") }}'}
      - {name: detail, description: '{{ doc("detail") }}'}
      - name: value
        description: Our value of it.
