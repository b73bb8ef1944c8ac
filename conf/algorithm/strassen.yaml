strassen: {}
