"""Algorithms that close the gap between an ordering and a lower bound. None of this is from the paper."""
