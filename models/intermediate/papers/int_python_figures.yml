models:
  - name: int_python_figures
    description: The papers' results that need Python, for each calculation or set of points.
    columns:
      - name: value
        description: Our value of it.
