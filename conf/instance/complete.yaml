complete: {}
