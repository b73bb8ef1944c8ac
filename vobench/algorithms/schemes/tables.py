"""What the schemes' tables share: the weights split by Z, and the way from a table back to an ordering."""

from collections.abc import Callable

import numpy as np

from vobench.core.graph import Order
from vobench.kernels.switching import Split

CHUNK_BITS = 16  # of a table with no vector kernel; a chunk is one thread's work at a time


def split(w: np.ndarray, rest: list[int], aside: list[int]) -> Split:
    rows = w[rest]
    parts = rows[:, rest], rows[:, aside], w[aside][:, rest].T
    return Split(*map(np.ascontiguousarray, parts))


def gaps_and_b(weights: Split, inside: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each z, a - b and b at the set with this mask."""
    b = weights.from_aside[inside].sum(axis=0)
    return weights.to_aside[~inside].sum(axis=0) - b, b


def trace_back(n: int, last_vertex: Callable[[np.ndarray, np.ndarray], int]) -> Order:
    """last_vertex(a set's mask, the cell of that set without each vertex) says which vertex ends its best chain."""
    inside = np.ones(n, bool)
    bits = 1 << np.arange(n)
    members = (1 << n) - 1
    backwards = []
    for _ in range(n):
        v = last_vertex(inside, members & ~bits)
        backwards.append(v)
        inside[v] = False
        members -= 1 << v
    return backwards[::-1]
