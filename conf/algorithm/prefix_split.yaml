prefix_split:
  alpha: 0.204
  depth: 0
