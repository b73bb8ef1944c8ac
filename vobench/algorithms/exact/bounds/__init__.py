"""Lower bounds. Each is a proof: what floats suggest is checked in integers, or with a rigorous margin."""
