hypercube: {}
