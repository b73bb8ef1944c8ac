unit: {}
