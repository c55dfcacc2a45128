models:
  - name: int_parts
    description: >
      Each step and gap of the merged record, split by Das Gupta's method.
