"""Workers, their limits and their meters."""
