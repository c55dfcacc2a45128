models:
  - name: int_inputs
    description: >
      One row per input set, with the inputs that do not depend on the method. Those named given_
      and printed_ are as the source has them.
