"""The best ordering and the best lower bound known for one piece of a graph."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from vobench.algorithms.heuristics import local_search
from vobench.algorithms.paper import held_karp
from vobench.algorithms.paper.cuts import branch
from vobench.clock import Deadline
from vobench.errors import TooLarge
from vobench.graph import Graph, Order


@dataclass
class Bracket:
    """It is closed once upper ≤ factor × lower + credit. The credit is the gap that the other pieces can spare."""

    graph: Graph
    problem: str
    factor: Fraction
    deadline: Deadline
    threads: int
    credit: Fraction = Fraction(0)
    lower: int = 0
    work: int = 0
    order: Order = field(init=False)
    upper: int = field(init=False)

    def __post_init__(self) -> None:
        self.order = list(range(self.graph.n))
        self.upper = self.graph.cost(self.problem, self.order)

    @property
    def enough(self) -> int:
        """The least lower bound that would close it."""
        return self.upper if self.factor == 1 else math.ceil((self.upper - self.credit) / self.factor)

    @property
    def has_slack(self) -> bool:
        """Whether a bound short of the optimum may close it, so that bounds deserve more of the time."""
        return self.factor > 1.001

    @property
    def closed(self) -> bool:
        return self.lower >= self.enough

    @cached_property
    def table_bytes(self) -> int | None:
        """The size of the Held-Karp table, if it fits."""
        try:
            return held_karp.check(self.graph, self.problem)
        except TooLarge:
            return None

    @cached_property
    def cuts(self) -> branch.Search:
        """One search for all stages, which share its dolls. Each sets its budget, and counts the nodes that it adds."""
        return branch.Search(self.graph, self.threads, 0, self.deadline)

    def offer(self, order: Order) -> None:
        cost = self.graph.cost(self.problem, order)
        if cost < self.upper:
            self.order, self.upper = order, cost

    def prove(self, bound: int) -> None:
        self.lower = max(self.lower, bound)

    def polish(self, restarts: int, start: Order | None = None) -> None:
        """Local search, from the best ordering unless another is given."""
        target = math.floor(self.factor * self.lower + self.credit)
        answer = local_search.improve(
            self.graph, self.problem, start or self.order, restarts, self.work, target, self.deadline
        )
        self.work += answer.work
        self.offer(answer.order)
