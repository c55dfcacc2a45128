models:
  - name: int_recipe_inputs
    description: >
      What is known of the inputs of each recipe, where they are not simply measured: the weakest
      evidence, the estimators, the source and a checksum of those that are estimates, and the
      source's own words.
