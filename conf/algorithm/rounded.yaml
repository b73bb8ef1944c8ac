rounded:
  epsilon: 0.1
