paley: {}
