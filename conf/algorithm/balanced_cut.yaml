balanced_cut:
  cut: auto
  cut_epsilon: null
  alpha: 0.418
  epsilon: null
  cut_factor: null
