"""The best ordering and the best lower bound so far, of each component and of the whole graph."""

import threading
from collections.abc import Callable
from functools import partial

import numpy as np

from vobench.algorithms.heuristics import greedy
from vobench.algorithms.reductions import Reduction
from vobench.core.graph import Graph, Order, Vertices
from vobench.core.problems import Problem
from vobench.runtime import tracking
from vobench.runtime.clock import Deadline


class Incumbent:
    """A search may stop once the cost is down to `target`. Threads may share one."""

    def __init__(self, graph: Graph, problem: Problem, start: Vertices | None = None) -> None:
        self.graph = graph
        self.problem = problem
        self.order = np.arange(graph.n) if start is None else np.array(start, np.int64)
        self.upper = graph.cost(problem, self.order)
        self.lower = 0
        self.target = 0
        self.starts: list[tuple[int, np.ndarray]] = []  # orderings of other shapes, with their costs
        self.on_gain: Callable[[int], None] = lambda gain: None
        self.on_proof: Callable[[int], None] = lambda gain: None
        self.lock = threading.Lock()

    @property
    def reached(self) -> bool:
        return self.upper <= self.target

    def offer(self, order: Vertices) -> int:
        """Keep the ordering if it is better. Returns its cost, which is worked out anew, whatever a kernel thinks."""
        cost = self.graph.cost(self.problem, order)
        with self.lock:
            if cost < self.upper:
                gain = self.upper - cost
                self.order = np.array(order, np.int64)
                self.upper = cost
                self.on_gain(gain)
        return cost

    def prove(self, bound: int) -> None:
        with self.lock:
            if bound > self.lower:
                gain = bound - self.lower
                self.lower = bound
                self.on_proof(gain)


class Decomposition:
    """A graph as its components, from small to large, each at first in greedy order. It reports the gains of the whole.

    For fas and ola `cost` is `offset` plus that of the components. For the widths it is that of the widest.
    The same goes for `lower`.
    """

    def __init__(self, graph: Graph, problem: Problem, deadline: Deadline) -> None:
        self.additive = problem.additive
        self.lock = threading.Lock()  # for all components, so that gains are reported one at a time
        self._found, self._proved = tracking.hooks()
        self._first = greedy.order(graph, problem).order
        self._first_cost = graph.cost(problem, self._first)
        self._found(self._first_cost, self._first.copy)
        self._parts: list[Incumbent] = []
        self._reduction = None if deadline.passed else Reduction(graph, problem, deadline)
        for component in self._reduction.components if self._reduction else ():
            if deadline.passed:  # the first ordering is all that there is time for
                self._parts = []
                self._reduction = None
                break
            start = self._first if component is graph else greedy.order(component, problem).order
            self._parts.append(Incumbent(component, problem, start))
            self._parts[-1].on_gain = self._note
            self._parts[-1].on_proof = partial(self._note_proof, self._parts[-1])
            self._parts[-1].lock = self.lock
        self.components = sorted(self._parts, key=lambda part: part.graph.n)
        self.cost = self._first_cost
        self.offset = 0
        if self._reduction:
            self.cost = graph.cost(problem, self._reduction.lift([part.order for part in self._parts]))
            self.offset = self.cost - sum(part.upper for part in self._parts) if self.additive else 0
            self._note(0)
        self.lower = self.offset

    @property
    def upper(self) -> int:
        return min(self.cost, self._first_cost)

    def ordering(self) -> Order:
        if self._reduction is None or self._first_cost < self.cost:
            return self._first
        return self._reduction.lift([part.order for part in self._parts])

    def _note(self, gain: int) -> None:
        before = self.cost
        self.cost = before - gain if self.additive else max((part.upper for part in self._parts), default=0)
        if self._reduction and (self.cost < before or not gain):
            self._found(self.cost, partial(self._reduction.lift, [part.order for part in self._parts]))

    def _note_proof(self, part: Incumbent, gain: int) -> None:
        self.lower = self.lower + gain if self.additive else max(self.lower, part.lower)
        self._proved(self.lower)
