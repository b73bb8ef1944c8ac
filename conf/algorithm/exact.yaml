exact:
  time_limit: null
