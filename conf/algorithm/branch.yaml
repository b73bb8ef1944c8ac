branch: {}
