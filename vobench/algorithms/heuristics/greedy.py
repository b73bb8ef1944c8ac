"""Greedy orderings, in O(m log m).

fas     Eades, Lin and Smyth: sinks go last, sources first, and otherwise the vertex with the most out-weight over
        in-weight goes first.
others  Least boundary growth: add the vertex that raises the cut (for pathwidth, the suffix's boundary) least.
"""

import heapq

from vobench.answer import Answer
from vobench.graph import Graph, Order

Neighbours = list[list[tuple[int, int]]]


def order(graph: Graph, problem: str, threads: int = 1) -> Answer:
    out: Neighbours = [[] for _ in range(graph.n)]
    into: Neighbours = [[] for _ in range(graph.n)]
    for u, v, weight in graph.arcs():
        out[u].append((v, weight))
        into[v].append((u, weight))
    build = {"fas": _eades_lin_smyth, "pathwidth": _least_boundary}.get(problem, _least_cut)
    return Answer(build(out, into), work=graph.n + len(graph.tails))


class _Queue:
    """The vertices not yet placed, by a key that changes. Among equal keys the latest change wins, to stay local."""

    def __init__(self, keys: list[int]) -> None:
        self.keys = dict(enumerate(keys))
        self.heap = sorted((key, 0, v) for v, key in self.keys.items())
        self.changes = 0

    def change(self, v: int, by: int) -> None:
        if v in self.keys:
            self.keys[v] += by
            self.changes += 1
            heapq.heappush(self.heap, (self.keys[v], -self.changes, v))

    def least(self) -> int:
        while self.keys.get(self.heap[0][2]) != self.heap[0][0]:
            heapq.heappop(self.heap)
        return self.heap[0][2]


def _eades_lin_smyth(out: Neighbours, into: Neighbours) -> Order:
    n = len(out)
    queue = _Queue([sum(w for _, w in into[v]) - sum(w for _, w in out[v]) for v in range(n)])
    out_degree, in_degree = [len(arcs) for arcs in out], [len(arcs) for arcs in into]
    ends = [v for v in range(n) if not out_degree[v] or not in_degree[v]]
    first: Order = []
    last: Order = []
    while queue.keys:
        v = ends.pop() if ends else queue.least()
        if queue.keys.pop(v, None) is None:
            continue
        (first if out_degree[v] else last).append(v)
        for arcs, degree, sign in ((out[v], in_degree, -1), (into[v], out_degree, 1)):
            for u, weight in arcs:
                queue.change(u, sign * weight)
                degree[u] -= 1
                if not degree[u]:
                    ends.append(u)
    return first + last[::-1]


def _least_cut(out: Neighbours, into: Neighbours) -> Order:
    queue, prefix = _Queue([sum(w for _, w in arcs) for arcs in into]), []
    while queue.keys:
        prefix.append(v := queue.least())
        del queue.keys[v]
        for u, weight in out[v] + into[v]:
            queue.change(u, -weight)
    return prefix


def _least_boundary(out: Neighbours, into: Neighbours) -> Order:
    queue, suffix, covered = _Queue([len(arcs) for arcs in out]), [], set()
    while queue.keys:
        suffix.append(v := queue.least())
        del queue.keys[v]
        for x, _ in [(v, 1), *out[v]]:
            if x not in covered:
                covered.add(x)
                for u, _ in [(x, 1), *into[x]]:
                    queue.change(u, -1)
    return suffix[::-1]
