"""The two passes under `reductions.py`."""

import numpy as np

from vobench.kernels.jit import helper, kernel


@kernel
def strong_components(start: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """Each vertex's component, by Tarjan's search. No arc leads to a component with a lower number."""
    n = len(start) - 1
    home, visit, low = np.full(n, -1), np.zeros(n, np.int64), np.zeros(n, np.int64)
    path, waiting, next_arc = np.empty(n, np.int64), np.empty(n, np.int64), start.copy()
    visits = count = held = 0
    for root in range(n - 1, -1, -1):
        path[0], depth = root, 0 if visit[root] else 1
        while depth:
            v = path[depth - 1]
            if not visit[v]:
                visits += 1
                visit[v] = low[v] = visits
                waiting[held], held = v, held + 1
            if next_arc[v] < start[v + 1]:
                u = heads[next_arc[v]]
                if not visit[u]:
                    path[depth], depth = u, depth + 1
                    continue  # and come back to this arc
                if home[u] < 0:
                    low[v] = min(low[v], low[u])
                next_arc[v] += 1
                continue
            depth -= 1
            if low[v] == visit[v]:
                while home[v] < 0:
                    held -= 1
                    home[waiting[held]] = count
                count += 1
    return count - 1 - home


@helper
def _root(leader: np.ndarray, v: int) -> int:
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


@kernel
def chain_up(movers: np.ndarray, hosts: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Append each mover's chain to its host's, unless they are one. Returns each vertex's chain and place in it."""
    leader, last, following = np.arange(n), np.arange(n), np.full(n, -1)
    for i in range(len(movers)):
        mover, host = movers[i], _root(leader, hosts[i])
        if mover != host:
            following[last[host]], last[host], leader[mover] = mover, last[mover], host
    chain, place, count = np.empty(n, np.int64), np.empty(n, np.int64), 0
    for first in range(n):
        if leader[first] == first:
            v, steps = first, 0
            while v >= 0:
                chain[v], place[v] = count, steps
                v, steps = following[v], steps + 1
            count += 1
    return chain, place
