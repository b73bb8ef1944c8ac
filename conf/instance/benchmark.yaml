benchmark:
  set: ???
  files: null
  values: true
