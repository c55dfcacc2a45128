models:
  - name: int_peer_indices
    description: >
      The national indices of the merged record, each on the route that most of the compared surveys
      have.
