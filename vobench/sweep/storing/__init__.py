"""Records on disk, their provenance, and the DataFrame."""
