uniform:
  max_weight: 100
