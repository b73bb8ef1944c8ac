anytime:
  time_limit: null
  seed: null
