"""The tripartite graph of Propositions 1 and 5, whose triangles weigh what the cuts weigh.

V is split into three parts. For one way to spread k over them, a node is a subset of a part with its share of k
vertices. The edge between two nodes weighs the arcs that they cut between their parts, plus those that the first
cuts within its own. (The paper gives each edge half of both ends' inner cuts; this keeps the weights whole.)
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from vobench.algorithms.min_cut import Cuts
from vobench.core.graph import Graph
from vobench.runtime import memory

Triangle = tuple[int, int, int]


@dataclass(frozen=True)
class Tripartite:
    """The triangle (i, j, l) weighs a[i, j] + b[j, l] + c[i, l]."""

    a: np.ndarray
    b: np.ndarray
    c: np.ndarray

    def weight(self, triangle: Triangle) -> int:
        i, j, m = triangle
        return int(self.a[i, j]) + int(self.b[j, m]) + int(self.c[i, m])


# Given a graph and a weight to beat, a finder returns a triangle (or None if none is lighter) and its work.
Finder = Callable[[Tripartite, int], tuple[Triangle | None, int]]


def lightest_cuts(graph: Graph, sizes: Sequence[int], find: Finder) -> Cuts:
    lefts = []
    values = []
    work = 0
    parts = np.array_split(np.arange(graph.n), 3)
    for k in sizes:
        best = graph.total + 1
        left = []
        for shares in _spreads(k, [len(part) for part in parts]):
            nodes = [_subsets(len(part), share) for part, share in zip(parts, shares, strict=True)]
            a, b, c = (_edges(graph.matrix, parts, nodes, x, (x + 1) % 3) for x in range(3))
            tripartite = Tripartite(a, b, np.ascontiguousarray(c.T))
            triangle, spent = find(tripartite, best)
            work += spent
            if triangle is not None and tripartite.weight(triangle) < best:
                best = tripartite.weight(triangle)
                left = [int(v) for x in range(3) for v in parts[x][nodes[x][triangle[x]] > 0]]
        lefts.append(left)
        values.append(best)
    return Cuts(lefts, values, values, work)


def _spreads(k: int, room: list[int]) -> Iterator[Triangle]:
    """The most even first: it holds the most cuts, so it is the largest table and the likeliest to hold a light one."""
    spreads = [(x, y, k - x - y) for x in range(room[0] + 1) for y in range(room[1] + 1) if 0 <= k - x - y <= room[2]]
    spreads.sort(key=lambda shares: -math.prod(map(math.comb, room, shares)))
    memory.claim(64 * max(map(math.comb, room, spreads[0])) ** 2, f"The tripartite graph for {sum(room)} vertices")
    yield from spreads


def _subsets(size: int, share: int) -> np.ndarray:
    """One 0/1 row for each subset."""
    chosen = np.array(list(combinations(range(size), share)), np.int64)
    rows = np.zeros((len(chosen), size), np.int64)
    np.put_along_axis(rows, chosen, 1, axis=1)
    return rows


def _edges(w: np.ndarray, parts: list[np.ndarray], nodes: list[np.ndarray], x: int, y: int) -> np.ndarray:
    first = nodes[x].astype(w.dtype)
    second = nodes[y].astype(w.dtype)
    inner = ((1 - first) @ w[np.ix_(parts[x], parts[x])] * first).sum(axis=1)
    into_second = (1 - first) @ w[np.ix_(parts[x], parts[y])]
    into_first = first @ w[np.ix_(parts[y], parts[x])].T
    return (into_second - into_first) @ second.T + (inner + into_first.sum(axis=1))[:, None]
