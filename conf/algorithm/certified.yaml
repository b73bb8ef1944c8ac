certified:
  epsilon: 0.1
  time_limit: null
