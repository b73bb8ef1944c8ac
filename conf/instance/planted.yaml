planted:
  p: 0.3
  cycles: null
