"""Graphs from a family, a weight model and a seed."""
