local_search:
  restarts: 20
  seed: null
  time_limit: null
