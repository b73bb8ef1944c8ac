"""Minimum cuts by branch and bound. The bounds are derived in `kernels/bisection.py`."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from vobench.algorithms.min_cut import Cuts
from vobench.core.graph import Graph
from vobench.kernels import bisection
from vobench.kernels.jit import narrowest
from vobench.kernels.threads import parallel_map
from vobench.runtime.clock import NEVER, Deadline

UNLIMITED = 2**62
# The share of the vertices up to which dolls are solved. Larger ones cost more than they save.
DOLL_SHARE = {"directed": 0.5, "symmetric": 0.66}
DOLLS_FROM = 28  # vertices from which they save more than their calls cost
THREADS_FROM = 30  # vertices from which a search is worth a thread
DIVE = 50_000  # nodes after which a search is split into subtrees
SPLIT_DEPTH = 8
LISTING_DEPTH = 5  # of the subtrees whose halves the threads list
WAVE = 32  # subtrees that share an incumbent; fixed, so that no result depends on the number of threads

Task = tuple[int, Sequence[int]]  # the size of the left side, and the forced sides


def minimum_cuts(graph: Graph, sizes: Sequence[int], threads: int) -> Cuts:
    search = Search(graph, threads)
    search.solve_dolls(sizes)
    values, lefts = zip(*map(search.cut, sizes), strict=True)
    return Cuts(list(lefts), list(values), list(values), search.nodes)


@dataclass(frozen=True)
class _Weights:
    w: np.ndarray
    lower_bounds: np.ndarray
    directed: bool


class Search:
    """The dolls of one graph, which serve cuts of all sizes. Raises TimeoutError at the node budget or the deadline."""

    def __init__(self, graph: Graph, threads: int, budget: int = UNLIMITED, deadline: Deadline = NEVER) -> None:
        self.n = graph.n
        self.threads = threads
        self.budget = budget
        self.deadline = deadline
        self.nodes = 0
        self.prepared: list[int] = []  # the sizes that the lower_bounds serve
        self.infinity = 2 * graph.total + 1
        w = graph.matrix.astype(narrowest(16 * self.infinity))
        self.vertices = np.argsort(w.sum(axis=0) + w.sum(axis=1), kind="stable")  # the heaviest is assigned first
        w = np.ascontiguousarray(w[np.ix_(self.vertices, self.vertices)])
        self.net = np.zeros((self.n + 1, self.n), w.dtype)
        np.cumsum(w.T - w, axis=0, out=self.net[1:])
        lower_bounds = np.zeros((3, self.n + 1, self.n + 1), w.dtype)
        self.own = _Weights(w, lower_bounds[:2], directed=bool((w != w.T).any()))
        self.two_way = _Weights(w + w.T, lower_bounds[1:], directed=False)

    def solve_dolls(self, sizes: Sequence[int]) -> None:
        """Fill the lower_bounds that cuts of these sizes need."""
        if self.prepared == list(sizes):
            return
        for weights in (self.two_way, self.own) if self.own.directed else (self.own,):
            lower_bounds = weights.lower_bounds[0]
            share = DOLL_SHARE["directed" if weights.directed else "symmetric"] if self.n >= DOLLS_FROM else 0
            largest = max(1, int(share * self.n))
            for size in range(2, largest + 1):
                bisection.extend_lower_bounds(weights.w, lower_bounds, size, size)
                due = list(range(max(1, size - self.n + min(sizes)), min(size - 1, max(sizes)) + 1))
                if not weights.directed:
                    due = sorted({min(j, size - j) for j in due})
                found = self._run(weights, size, [(j, ()) for j in due], self.infinity)
                for j, (value, _, _) in zip(due, found, strict=True):
                    lower_bounds[size, j] = value
                    if not weights.directed:
                        lower_bounds[size, size - j] = value
            bisection.extend_lower_bounds(weights.w, lower_bounds, largest + 1, self.n)
        self.prepared = list(sizes)

    def cut(self, k: int) -> tuple[int, list[int]]:
        """(the least weight, its left side)."""
        [(best, sides, nodes)] = self._run(self.own, self.n, [(k, ())], self.infinity, DIVE + self.n)
        if nodes == DIVE + self.n:
            subtrees = [(k, forced) for forced in product((0, 1), repeat=SPLIT_DEPTH)]
            if not self.own.directed and 2 * k == self.n:
                del subtrees[len(subtrees) // 2 :]  # mirror images of the others
            for start in range(0, len(subtrees), WAVE):
                for value, found, _ in self._run(self.own, self.n, subtrees[start : start + WAVE], best):
                    if value < best:
                        best = value
                        sides = found
        return best, sorted(self.vertices[sides == bisection.LEFT].tolist())

    def halves_below(self, weight: int, most: int, threads: int = 1) -> tuple[np.ndarray, bool]:
        """(about `most` left sides of n/2 vertices that cut less than the weight, as masks; whether that is all).

        Of two mirror images with one weight, it lists one. Which it lists within a limit depends on the threads.
        """
        own = self.own
        mirror = (0,) if not own.directed and self.n % 2 == 0 else ()
        is_worth_splitting = threads > 1 and self.n >= THREADS_FROM and self.budget - self.nodes > DIVE
        halves: list[np.ndarray] = []
        lock = threading.Lock()

        def list_all(subtree: tuple[int, ...]) -> bool:
            with lock:
                budget = self.budget - self.nodes
                room = most - sum(map(len, halves))
            if budget <= 0 or room < 2:  # with one row, the kernel would look for the least cut
                return False
            forced = np.array(mirror + subtree, np.int64)
            found = np.zeros((room, self.n), np.int8)
            _, nodes, listed = bisection.search(
                own.w, self.net, own.lower_bounds, own.directed, self.n, self.n // 2, forced, weight, budget, found
            )
            with lock:
                self.nodes += nodes
                halves.append(found[:listed].copy())
            return listed < room and nodes < budget

        subtrees = list(product((0, 1), repeat=LISTING_DEPTH if is_worth_splitting else 0))
        complete = all(parallel_map(list_all, subtrees, threads))
        sides = np.concatenate([np.zeros((0, self.n), np.int8), *halves])
        return sides[:, np.argsort(self.vertices)] == bisection.LEFT, complete

    def _run(
        self, weights: _Weights, size: int, tasks: Sequence[Task], best: int, budget: int = UNLIMITED
    ) -> list[tuple[int, np.ndarray, int]]:
        budget = min(budget, self.budget - self.nodes)

        def search(task: Task) -> tuple[int, np.ndarray, int]:
            if self.deadline.passed:
                raise TimeoutError
            k = task[0]
            forced = np.array(task[1], np.int64)
            sides = np.zeros((1, size), np.int8)
            value, nodes, _ = bisection.search(
                weights.w, self.net, weights.lower_bounds, weights.directed, size, k, forced, best, budget, sides
            )
            return int(value), sides[0], nodes

        results = parallel_map(search, tasks, self.threads if size >= THREADS_FROM else 1)
        self.nodes += sum(nodes for _, _, nodes in results)
        if self.nodes >= self.budget:
            raise TimeoutError
        return results
