commitment_search:
  depth: 0
