gnp:
  p: 0.3
  degree: null
