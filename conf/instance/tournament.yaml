tournament: {}
