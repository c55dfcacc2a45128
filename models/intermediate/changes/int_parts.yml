models:
  - name: int_parts
    description: >
      Each step and gap of the merged record, split by Das Gupta's method. Where no index is known,
      all of it is unexplained and `is_split` is false.
