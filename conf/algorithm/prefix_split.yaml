prefix_split:
  alpha: 0.204
