files:
  path: ???
  format: null
  directed: null
  weighted: null
  encoding: null
  decimal: null
  columns: null
  reverse: false
  reader: null
  known: null
  only_known: false
