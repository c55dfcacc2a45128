models:
  - name: int_regression_points
    description: The points of each regression of fertility on contraceptive use.
    columns:
      - name: x
        description: The points' x values.
      - name: "y"
        description: The points' y values.
