boosted:
  level: 2
  epsilon: null
  prefix: null
  cut: auto
  cut_epsilon: null
  cut_factor: null
