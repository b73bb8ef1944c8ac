"""Our (1 + ε) schemes, which go beyond the paper. They are not refereed; the manual has their proofs."""
