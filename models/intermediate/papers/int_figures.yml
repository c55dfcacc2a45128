models:
  - name: int_figures
    description: Every result that the papers print, as printed and with each input perturbed.
    columns:
      - name: value
        description: Our value of it.
      - name: is_perturbed
        description: Whether one input was moved by its rounding error.
