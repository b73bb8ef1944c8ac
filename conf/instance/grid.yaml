grid:
  rows: null
