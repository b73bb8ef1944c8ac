"""Orderings with no proven factor."""
