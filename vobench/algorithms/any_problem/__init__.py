"""The algorithms for a problem from outside the package. They assume nothing of it: no components, and no reduction."""
