models:
  - name: int_last_build
    description: >
      What the tables were built from, so that a command can tell when a build is due.
