oriented:
  p: 0.5
  degree: null
