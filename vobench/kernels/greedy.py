"""The loop of `heuristics/greedy.py`: take the vertex with the least key, and lower the keys around it.

Among equal keys the latest change wins, which keeps the ordering local.
"""

import heapq

import numpy as np

from vobench.kernels.jit import kernel

FAS, CUT, BOUNDARY = range(3)


@kernel
def take_least(start: np.ndarray, ends: np.ndarray, weights: np.ndarray, keys: np.ndarray, rule: int) -> np.ndarray:
    """Row v holds the arcs out of v, and row n + v those into it."""
    n = len(keys)
    heap = [(keys[v], 0, v) for v in range(n)]
    heapq.heapify(heap)
    degree = start[1:] - start[:-1]
    loose = [v for v in range(n) if rule == FAS and not (degree[v] and degree[n + v])]  # sinks and sources
    placed = np.zeros(n, np.bool_)
    covered = np.zeros(n, np.bool_)
    order = np.empty(n, np.int64)
    first = 0
    last = n - 1
    changes = 0
    while first <= last:
        if len(loose):
            v = loose.pop()
        else:
            key, _, v = heapq.heappop(heap)
            if key != keys[v]:
                continue
        if placed[v]:
            continue
        placed[v] = True
        if rule == CUT or (rule == FAS and degree[v]):
            order[first] = v
            first = first + 1
        else:
            order[last] = v
            last = last - 1

        if rule == BOUNDARY:
            for arc in range(start[v] - 1, start[v + 1]):  # v itself, and then its out-neighbours
                x = ends[arc] if arc >= start[v] else v
                if not covered[x]:
                    covered[x] = True
                    for back in range(start[n + x] - 1, start[n + x + 1]):
                        u = ends[back] if back >= start[n + x] else x
                        if not placed[u]:
                            keys[u] = keys[u] - 1
                            changes = changes + 1
                            heapq.heappush(heap, (keys[u], -changes, u))
            continue
        for side in range(2):
            for arc in range(start[side * n + v], start[side * n + v + 1]):
                u = ends[arc]
                if not placed[u]:
                    keys[u] += weights[arc] if rule == FAS and side else -weights[arc]
                    changes += 1
                    heapq.heappush(heap, (keys[u], -changes, u))
                    degree[(1 - side) * n + u] -= 1
                    if rule == FAS and not degree[(1 - side) * n + u]:
                        loose.append(u)
    return order
