models:
  - name: int_loads
    description: >
      Each load, cited by its file's name if by nothing else.
    config:
      materialized: ephemeral
