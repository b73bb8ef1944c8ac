"""Route along shortest-path trees, under lengths that grow exponentially with the load. See `bounds/routing.py`."""

from typing import NamedTuple

import numpy as np

from vobench.kernels.jit import helper, kernel

WHOLE = 2**20  # what a star sends over its fullest edge, for each unit of capacity
STEPS_PER_VERTEX = 80
STEPS_PER_ARC = 3


class Network(NamedTuple):
    """Compressed rows, with the number of the edge that each arc belongs to."""

    start: np.ndarray
    ends: np.ndarray
    edges: np.ndarray


class Edges(NamedTuple):
    """An entry for each edge."""

    capacity: np.ndarray
    length: np.ndarray
    load: np.ndarray


class Demands(NamedTuple):
    """What is to be routed, and how fast lengths grow with the load."""

    wanted: np.ndarray
    sources: np.ndarray
    stars: bool
    rate: float


@helper(forceinline=True)
def _push(keys: np.ndarray, items: np.ndarray, at: int, key: float, item: int) -> None:
    while at and keys[(at - 1) >> 1] > key:
        keys[at] = keys[(at - 1) >> 1]
        items[at] = items[(at - 1) >> 1]
        at = (at - 1) >> 1
    keys[at] = key
    items[at] = item


@helper(forceinline=True)
def _pop(keys: np.ndarray, items: np.ndarray, last: int) -> None:
    at = 0
    while 2 * at + 1 < last:
        child = 2 * at + 1 + (keys[2 * at + 2] < keys[2 * at + 1])
        keys[at] = keys[child]
        items[at] = items[child]
        at = child
    _push(keys, items, at, keys[last], items[last])


@kernel
def route(
    network: Network, state: Edges, demands: Demands, sent: np.ndarray, price: np.ndarray, distance: np.ndarray
) -> tuple[int, float]:
    """From each source, send 1 to each vertex that is `wanted`; or, as a star, some amount to the k nearest.

    `edges` gives each arc's entry of `capacity`, `length` and `load`. A star adds its amount to sent[k], and the others
    add 1 to sent[source]. `price` takes each source's path lengths over what they prove, and `distance` those from the
    last. Returns (the steps, the mean over the trees of the greatest load for its capacity).
    """
    wanted, sources, stars, rate = demands
    capacity, length, load = state
    start, ends, edges = network
    n = len(wanted)
    targets = wanted.sum()
    keys = np.empty(len(ends) + 2)
    items = np.empty(len(ends) + 2, np.int64)
    settled = np.empty(n, np.int64)
    parent = np.empty(n, np.int64)
    via = np.empty(n, np.int64)
    flow = np.empty(n, np.int64)
    steps = 0
    peaks = 0.0
    for source in sources:
        distance[:] = np.inf
        keys[0] = 0.0
        items[0] = source
        distance[source] = 0.0
        size = 1
        count = 0
        met = 0
        total = 0.0
        kept = 1
        cheapest = np.inf
        while size and (count < 3 * kept + 32 if stars else met < targets):
            far = keys[0]
            v = items[0]
            size -= 1
            _pop(keys, items, size)
            if far > distance[v]:
                continue
            settled[count] = v
            flow[v] = wanted[v]
            count += 1
            met += wanted[v]
            total += wanted[v] * far
            if count > 1 and (not stars or total < cheapest * (count * count // 4)):
                kept = count
                cheapest = total / (count * count // 4) if stars else total
            for arc in range(start[v], start[v + 1]):
                u = ends[arc]
                through = far + length[edges[arc]]
                if through < distance[u]:
                    distance[u] = through
                    parent[u] = v
                    via[u] = edges[arc]
                    _push(keys, items, size, through, u)
                    size += 1
            steps += STEPS_PER_VERTEX + STEPS_PER_ARC * (start[v + 1] - start[v])

        peak = 1e-9
        for v in settled[kept - 1 : 0 : -1]:
            flow[parent[v]] += flow[v]
            peak = max(peak, flow[v] / capacity[via[v]])
        amount = int(WHOLE / peak) + 1 if stars else 1
        for v in settled[1:kept]:
            load[via[v]] += amount * flow[v]
            length[via[v]] *= 1 + min(1.0, rate * flow[v] / capacity[via[v]] / (peak if stars else 1))
        sent[kept - 1 if stars else source] += amount
        price[source] = cheapest
        peaks += peak
        steps += n // 8
    return steps, peaks / len(sources)
