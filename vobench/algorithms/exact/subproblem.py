"""The best ordering and the best lower bound known for one component of a graph."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from vobench.algorithms import held_karp
from vobench.algorithms.exact.bounds.relaxation import NO_CONSTRAINTS, Constraints
from vobench.algorithms.heuristics import polishing
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.min_cut import branch
from vobench.core.errors import TooLarge
from vobench.core.graph import Graph, Vertices
from vobench.core.problems import Problem
from vobench.runtime.budget import Budget
from vobench.runtime.clock import NEVER, Deadline

SECONDS_PER_TABLE_BYTE = 1.5e-9  # on one thread


@dataclass
class Subproblem:
    """It is closed once upper ≤ factor × lower + gap_allowance, which is the gap that the other components can spare.

    `deadline` is that of the stage at work, and `last_deadline` that of the whole run.

    Under a time limit, other threads may lower `upper` and `target_bound`, and raise `lower` and `threads`, at any
    moment. So a proof must hold for the value that it read.
    """

    best: Incumbent
    factor: Fraction = Fraction(1)
    threads: int = 1
    deadline: Deadline = NEVER
    last_deadline: Deadline = NEVER
    gap_allowance: Fraction = Fraction(0)
    work: int = 0
    constraints: Constraints = NO_CONSTRAINTS  # what one stage's linear program leaves for the next
    triangles: Any = None  # and for a dense graph, that whole program
    polished: bool = False  # whether local search has had a go at it
    is_aside: bool = False  # whether it is the escort's twin of another, whose ordering and bound it shares

    @property
    def graph(self) -> Graph:
        return self.best.graph

    @property
    def problem(self) -> Problem:
        return self.best.problem

    @property
    def upper(self) -> int:
        return self.best.upper

    @property
    def lower(self) -> int:
        return self.best.lower

    @property
    def is_timed(self) -> bool:
        return self.last_deadline.remaining < math.inf

    @property
    def racing_threads(self) -> int:
        """For work whose result depends on how the threads interleave, which only a time limit excuses."""
        return self.threads if self.is_timed else 1

    @property
    def target_bound(self) -> int:
        """The least lower bound that would close it."""
        return self.upper if self.factor == 1 else math.ceil((self.upper - self.gap_allowance) / self.factor)

    @property
    def has_slack(self) -> bool:
        """Whether a bound short of the optimum may close it, so that bounds deserve more of the time."""
        return self.factor > 1.001

    @property
    def closed(self) -> bool:
        return self.lower >= self.target_bound

    @property
    def over(self) -> bool:
        return self.closed or self.deadline.passed

    @cached_property
    def table_bytes(self) -> int | None:
        """The size of the Held-Karp table, if it fits."""
        try:
            return held_karp.check(self.graph, self.problem)
        except TooLarge:
            return None

    @property
    def table_is_in_time(self) -> bool:
        size = self.table_bytes
        return bool(size and SECONDS_PER_TABLE_BYTE * size / self.threads < self.last_deadline.remaining)

    @cached_property
    def _cuts(self) -> branch.Search:
        return branch.Search(self.graph, self.threads, 0)

    @property
    def cuts(self) -> branch.Search:
        """One search for all stages, which share its dolls. Each sets its budget, and counts the nodes that it adds."""
        self._cuts.deadline = self.deadline
        self._cuts.threads = self.threads
        return self._cuts

    def offer(self, order: Vertices) -> None:
        self.best.offer(order)

    def prove(self, bound: int) -> None:
        if bound > self.lower:
            self.best.prove(bound)

    def budget(self, steps: float = math.inf) -> Budget:
        """For a heuristic, which stops as soon as it closes the subproblem."""
        self.best.target = math.floor(self.factor * self.lower + self.gap_allowance)
        return Budget(steps, self.deadline)

    def take(self, order: Vertices, restarts: int = 0) -> None:
        """An ordering that a search has found. It is polished only if local search has been needed before."""
        if self.polished:
            self.polish(restarts, order)
        else:
            self.offer(order)

    def polish(self, restarts: int, start: Vertices | None = None) -> None:
        """Local search, from the best ordering unless another is given."""
        polishing.polish(self.best, self.best.order if start is None else start, restarts, self.work, self.budget())
        self.work += (restarts + 1) * self.graph.n
        self.polished = True

    def clip(self) -> None:
        """An arc that outweighs the best ordering is forward in every better one, so it need weigh only just more.

        Left as it is, it would drown the other weights in every method that works in floats.
        """
        if not self.problem.counts_boundary and self.graph.weights.max(initial=0) > 2 * self.upper + 2:
            self.best.graph = self.graph.reweighted(np.minimum(self.graph.weights, self.upper + 1))
            self.constraints = NO_CONSTRAINTS
            self.triangles = None
            for name in ("table_bytes", "_cuts"):
                vars(self).pop(name, None)
