tropical: {}
