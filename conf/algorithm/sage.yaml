sage: {}
