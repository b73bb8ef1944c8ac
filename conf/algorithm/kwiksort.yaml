kwiksort:
  seed: null
