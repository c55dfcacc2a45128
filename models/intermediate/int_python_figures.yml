models:
  - name: int_python_figures
    description: The papers' results that need Python, for each run or set of points.
    config:
      schema: intermediate
    columns:
      - {name: run_id, description: '{{ doc("run_id") }}'}
      - {name: sample_id, description: '{{ doc("sample_id") }}'}
      - {name: figure, description: '{{ doc("figure") }}'}
      - {name: detail, description: '{{ doc("detail") }}'}
      - name: value
        description: Our value of it.
