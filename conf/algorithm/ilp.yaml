ilp:
  time_limit: null
