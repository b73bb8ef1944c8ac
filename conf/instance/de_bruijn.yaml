de_bruijn:
  degree: 2
