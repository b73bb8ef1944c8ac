"""The two passes under `reductions.py`."""

import numpy as np

from vobench.kernels.jit import helper, kernel


@kernel
def strong_components(start: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """Each vertex's component, by Tarjan's search. No arc leads to a component with a lower number."""
    n = len(start) - 1
    home = np.full(n, -1)
    visit = np.zeros(n, np.int64)
    low = np.zeros(n, np.int64)
    path = np.empty(n, np.int64)
    waiting = np.empty(n, np.int64)
    next_arc = start.copy()
    visits = count = held = 0
    for root in range(n - 1, -1, -1):
        path[0] = root
        depth = 0 if visit[root] else 1
        while depth:
            v = path[depth - 1]
            if not visit[v]:
                visits += 1
                visit[v] = low[v] = visits
                waiting[held] = v
                held += 1
            if next_arc[v] < start[v + 1]:
                u = heads[next_arc[v]]
                if not visit[u]:
                    path[depth] = u
                    depth += 1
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
    leader = np.arange(n)
    last = np.arange(n)
    following = np.full(n, -1)
    for i in range(len(movers)):
        mover = movers[i]
        host = _root(leader, hosts[i])
        if mover != host:
            following[last[host]] = mover
            last[host] = last[mover]
            leader[mover] = host
    chain = np.empty(n, np.int64)
    place = np.empty(n, np.int64)
    count = 0
    for first in range(n):
        if leader[first] == first:
            v = first
            steps = 0
            while v >= 0:
                chain[v] = count
                place[v] = steps
                v = following[v]
                steps += 1
            count += 1
    return chain, place
