tight_directed_ola: {}
