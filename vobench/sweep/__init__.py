"""Sweeps: planning → running → storing."""
