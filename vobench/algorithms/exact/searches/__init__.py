"""Exhaustive searches, which find a better ordering or prove that there is none."""
