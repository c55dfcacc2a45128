"""Turn input files and the DHS API into validated observations, and store them."""
