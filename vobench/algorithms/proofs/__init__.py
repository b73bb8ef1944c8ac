"""Close the gap between an ordering and a lower bound: the machinery under `exact`, `ilp` and `certified`."""
