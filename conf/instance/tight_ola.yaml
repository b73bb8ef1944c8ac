tight_ola: {}
