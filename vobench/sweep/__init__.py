"""Sweeps: config → plan → schedule → workers → store → results."""
