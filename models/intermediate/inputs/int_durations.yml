models:
  - name: int_durations
    description: >
      Each duration after a birth, with the months of infecundability that it stands for.
