commitment_search: {}
