models:
  - name: int_paper_calculations
    description: The calculations of the four papers, as printed and with each input perturbed.
