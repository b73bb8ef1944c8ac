log_uniform:
  max_weight: 1000000
