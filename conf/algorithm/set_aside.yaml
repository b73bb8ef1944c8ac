set_aside:
  epsilon: 0.5
  depth: 0
