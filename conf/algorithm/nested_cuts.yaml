nested_cuts:
  level: 2
  leaves: halving
