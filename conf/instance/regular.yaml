regular:
  degree: 4
