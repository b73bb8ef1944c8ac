cycle: {}
