seeds:
  - name: determinants
    description: The component that each index measures.
    config: {schema: intermediate}
