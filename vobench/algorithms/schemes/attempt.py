"""The state of one run of `set_aside`: its best ordering, its best bound, and the work so far."""

import math
from fractions import Fraction

import numpy as np

from vobench.core.graph import Graph, Order, narrowed
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.runtime import tracking


class Attempt:
    """For fas, opposite arcs are cancelled first. `offset` is what every ordering pays for those.

    `upper` and `lower` are for `graph`, without the offset.
    """

    def __init__(self, graph: Graph, problem: Problem, epsilon: Fraction, threads: int) -> None:
        self.graph = _cancelled(graph) if problem.counts_arcs else graph
        self.offset = (graph.total - self.graph.total) // 2
        self.problem = problem
        self.epsilon = epsilon
        self.threads = threads
        self.order: Order | None = None
        self.upper = 0
        self.lower = 0
        self.cells = 0
        self.visited = 0  # sets, by the search
        self._details: dict[str, object] = {}

    @property
    def theorem_epsilon(self) -> Fraction:
        """The theorems are stated for ε ≤ 1."""
        return min(self.epsilon, Fraction(1))

    @property
    def target_bound(self) -> int:
        """The least bound that proves the factor."""
        return math.ceil((self.upper + self.offset) / (1 + self.epsilon)) - self.offset

    @property
    def is_proved(self) -> bool:
        return self.order is not None and self.lower >= self.target_bound

    def cap(self) -> int:
        """A table need not tell values from here on apart. Before the first ordering, that is above the optimum."""
        if self.order is not None:
            return self.target_bound
        w = self.graph.matrix
        by_score = np.argsort(w.sum(axis=0) - w.sum(axis=1), kind="stable")
        return self.graph.cost(self.problem, by_score) + 1

    def leading_bits(self, cap: int) -> tuple[np.ndarray, int]:
        """Weights that fit the compiled kernels, and how far they were shifted. None is above the true weight."""
        w = np.minimum(self.graph.matrix, cap) if cap <= self.graph.total else self.graph.matrix
        shift = max(0, (int(w.sum()) * self.graph.n).bit_length() - 60)
        return (w >> shift).astype(np.int64), shift

    def begin(self, step: str, aside: int) -> None:
        self._details = {"set_aside": aside, "step": step}

    def offer(self, order: Order) -> None:
        cost = self.graph.cost(self.problem, order)
        if self.order is None or cost < self.upper:
            self.order = order
            self.upper = cost
            found, _ = tracking.hooks()
            found(cost + self.offset, order.copy)

    def prove(self, bound: int) -> None:
        self.lower = max(self.lower, bound)
        _, proved = tracking.hooks()
        proved(self.lower + self.offset)

    def solution(self) -> Solution:
        assert self.order is not None
        details = {"cells": self.cells, **self._details}
        return Solution(self.order, self.lower + self.offset, self.cells + self.visited, details=details)


def _cancelled(graph: Graph) -> Graph:
    net = graph.matrix - np.minimum(graph.matrix, graph.matrix.T)
    tails, heads = net.nonzero()
    return Graph(graph.n, tails, heads, narrowed(graph.n, net[tails, heads]))
