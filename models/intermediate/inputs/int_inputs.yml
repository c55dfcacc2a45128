models:
  - name: int_inputs
    description: >
      One row per input set, with the inputs that do not depend on the method. Those named given_
      and printed_ are as the source has them. Those named _ages have a bit for each age group that
      is known. Those named _note say how the source obtained the inputs of an index.
