tight_boosted: {}
