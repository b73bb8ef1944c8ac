random:
  seed: null
