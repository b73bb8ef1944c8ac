heavy_tailed:
  shape: 1.1
