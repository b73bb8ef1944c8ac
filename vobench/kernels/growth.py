"""Grow a prefix from one vertex, always by the neighbour that raises the cut least.

With ties going to the neighbours of the latest vertex, it walks along the edge of what it has. That is optimal for the
widths of a grid, where annealing from a short linear arrangement starts from the wrong shape.
"""

import heapq

import numpy as np

from vobench.core.graph import Adjacency
from vobench.kernels.jit import kernel


@kernel
def grow(out: Adjacency, into: Adjacency, first: int, recency: int, bias: np.ndarray, rank: np.ndarray) -> np.ndarray:
    """For a connected graph. A `recency` of 1 gives ties to the latest vertex, -1 to the earliest, and then `rank`.

    `bias` is added to what each vertex does to the cut.
    """
    n = len(rank)
    gain = bias.copy()
    for v in range(n):
        for arc in range(into.start[v], into.start[v + 1]):
            gain[v] += into.weights[arc]
    taken = np.zeros(n, np.bool_)
    order = np.empty(n, np.int64)
    heap = [(gain[first], 0, rank[first], first)]
    count = 0
    while heap:
        v = heapq.heappop(heap)[3]
        if taken[v]:
            continue
        taken[v] = True
        order[count] = v
        count += 1
        for side in (out, into):
            for arc in range(side.start[v], side.start[v + 1]):
                u = int(side.ends[arc])
                if not taken[u]:
                    gain[u] -= side.weights[arc]
                    heapq.heappush(heap, (gain[u], -recency * count, rank[u], u))
    return order[:count]
