"""Compiled loops: arrays in, arrays out. They release the GIL, and their callers spread them over threads."""
