"""Short cycles, for the lower bounds on feedback arc set.

Arcs are sorted by tail: those of v are start[v]..start[v+1]. Cycles are returned in compressed rows of arc numbers.
"""

import heapq
from typing import NamedTuple

import numpy as np

from vobench.kernels.jit import helper, kernel


class Arcs(NamedTuple):
    """Arcs by their tails, and in `into` their numbers by their heads."""

    start: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    into_start: np.ndarray
    into: np.ndarray


@helper
def _walk_back(via: np.ndarray, tails: np.ndarray, closing: int, source: int, out: np.ndarray, at: int) -> int:
    """Write the cycle that `closing` makes with the search tree's path from `source`. Returns where it ends."""
    out[at] = closing
    while tails[out[at]] != source:
        out[at + 1] = via[tails[out[at]]]
        at += 1
    return at + 1


@kernel
def pack(
    start: np.ndarray,
    tails: np.ndarray,
    heads: np.ndarray,
    spare: np.ndarray,
    closing: np.ndarray,
    usable: np.ndarray,
    longest: int,
    room: int,
) -> tuple[int, np.ndarray, np.ndarray]:
    """Greedily pack cycles of at most `longest` arcs, each made of one `closing` arc and a path of `usable` ones.

    Each takes as much weight as `spare` has left. Returns the weight packed, and the first cycles that fit in `room`.
    """
    n = len(start) - 1
    via = np.empty(n, np.int64)
    depth = np.empty(n, np.int64)
    queue = np.empty(n, np.int64)
    seen = np.zeros(n, np.int64)
    arcs = np.empty(room + n, np.int64)
    ends = np.zeros(room + 1, np.int64)
    packed = 0
    count = 0
    stamp = 0
    for arc in closing:
        source = heads[arc]
        target = tails[arc]
        while spare[arc] > 0:
            stamp += 1
            queue[0] = source
            depth[source] = 1
            seen[source] = stamp
            first = 0
            last = 1
            while first < last and seen[target] != stamp and depth[queue[first]] < longest:
                u = queue[first]
                first += 1
                for step in range(start[u], start[u + 1]):
                    v = heads[step]
                    if seen[v] != stamp and usable[step] and spare[step] > 0:
                        seen[v] = stamp
                        via[v] = step
                        depth[v] = depth[u] + 1
                        queue[last] = v
                        last += 1
            if seen[target] != stamp:
                break
            end = _walk_back(via, tails, arc, source, arcs, ends[count])
            amount = spare[arc]
            for i in range(ends[count], end):
                amount = min(amount, spare[arcs[i]])
            for i in range(ends[count], end):
                spare[arcs[i]] -= amount
            packed += amount
            if end <= room:
                count += 1
                ends[count] = end
    return packed, ends[: count + 1], arcs[: ends[count]]


@kernel
def violated(
    graph: Arcs, x: np.ndarray, length: np.ndarray, sources: np.ndarray, horizon: int, limit: float, room: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray, int]:
    """Cycles with x(C) < limit: the shortest by `length` through each arc into a source, by Dijkstra.

    Each search looks at `horizon` vertices at most. Returns the cycles, as far as they fit in `room`, their lengths,
    and the number of arcs scanned. The same cycle may come more than once.
    """
    start, tails, heads, into_start, into = graph
    n = len(start) - 1
    via = np.empty(n, np.int64)
    distance = np.full(n, np.inf)
    taken = np.empty(n)
    arcs = np.empty(room + n, np.int64)
    ends = np.zeros(room + 1, np.int64)
    lengths = np.empty(room)
    closing = np.full(n, -1)
    count = 0
    scanned = 0
    touched = np.empty(n, np.int64)
    for source in sources:
        waiting = 0
        for arc in into[into_start[source] : into_start[source + 1]]:
            if x[arc] < limit:
                closing[tails[arc]] = arc
                waiting += 1
        touched[0] = source
        reached = 1
        settled = 0
        distance[source] = taken[source] = 0.0
        heap = [(0.0, source)]
        while heap and waiting and settled < horizon:
            far, u = heapq.heappop(heap)
            if far > distance[u]:
                continue
            settled += 1
            scanned += start[u + 1] - start[u]
            if closing[u] >= 0:
                waiting -= 1
                if taken[u] + x[closing[u]] < limit and ends[count] < room:
                    ends[count + 1] = _walk_back(via, tails, closing[u], source, arcs, ends[count])
                    lengths[count] = far + length[closing[u]]
                    count += 1
            for arc in range(start[u], start[u + 1]):
                v = heads[arc]
                if far + length[arc] < distance[v] and taken[u] + x[arc] < limit:
                    if distance[v] == np.inf:
                        touched[reached] = v
                        reached += 1
                    distance[v] = far + length[arc]
                    taken[v] = taken[u] + x[arc]
                    via[v] = arc
                    heapq.heappush(heap, (distance[v], v))
        for arc in into[into_start[source] : into_start[source + 1]]:
            closing[tails[arc]] = -1
        for i in range(reached):
            distance[touched[i]] = np.inf
        if ends[count] >= room:
            break
    return ends[: count + 1], arcs[: ends[count]], lengths[:count], scanned


@kernel
def spread_out(
    ends: np.ndarray, arcs: np.ndarray, ranking: np.ndarray, count_of_arcs: int, uses: int
) -> tuple[np.ndarray, np.ndarray]:
    """No more cycles than there are arcs, taken in the order of `ranking`, with no arc in more than `uses` of them."""
    used = np.zeros(count_of_arcs, np.int64)
    kept_arcs = np.empty(len(arcs), np.int64)
    kept_ends = np.zeros(len(ends), np.int64)
    count = 0
    for cycle in ranking:
        busiest = 0
        for i in range(ends[cycle], ends[cycle + 1]):
            busiest = max(busiest, used[arcs[i]])
        if count < count_of_arcs and busiest < uses:
            at = kept_ends[count]
            for i in range(ends[cycle], ends[cycle + 1]):
                kept_arcs[at] = arcs[i]
                used[arcs[i]] += 1
                at += 1
            count += 1
            kept_ends[count] = at
    return kept_ends[: count + 1], kept_arcs[: kept_ends[count]]
