models:
  - name: int_rival_values
    description: >
      The estimates that lost to a survey's own figures. They serve only to link other surveys.
