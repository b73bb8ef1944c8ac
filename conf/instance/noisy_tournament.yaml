noisy_tournament:
  noise: 0.2
