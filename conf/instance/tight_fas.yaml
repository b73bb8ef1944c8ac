tight_fas: {}
