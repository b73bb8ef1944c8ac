igraph:
  method: ip
