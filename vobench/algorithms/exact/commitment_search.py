"""Exact pathwidth, by a search over suffixes for a rising width bound, one strong component at a time.

For a suffix T, the objective counts d(T) = |out-neighbours of T outside T|. Suffixes that failed are remembered, and a
vertex that does not raise d is committed to. That is `depth` 0, which visits O*(1.984^n) sets. A greater depth commits
to more, for a lower base and a higher polynomial: see `searches/commitments.py`.
"""

from vobench.algorithms.exact.searches.chains import ChainSearch
from vobench.algorithms.exact.searches.commitments import Commitments
from vobench.algorithms.reductions import Reduction
from vobench.core.graph import Graph, Order
from vobench.core.problems import PATHWIDTH, Problem
from vobench.core.solutions import Solution


def order(graph: Graph, problem: Problem = PATHWIDTH, threads: int = 1, depth: int = 0) -> Solution:
    searches = Searches(graph, depth)
    width = 0
    while (found := searches.within(width)) is None:
        width = searches.next_bound
    return Solution(found, width, searches.nodes)


class Searches:
    """One search for each strong component. The widths that are asked for must not fall.

    After a failure, every ordering is at least `next_bound` wide.
    """

    def __init__(self, graph: Graph, depth: int) -> None:
        self.nodes = 0
        self.next_bound = 0
        self._depth = depth
        self._reduction = Reduction(graph, PATHWIDTH)
        self._orders: list[Order] = []  # of the components that have fitted
        self._search: Commitments | ChainSearch | None = None

    def within(self, width: int) -> Order | None:
        """An ordering of at most this width, or None if there is none."""
        for component in self._reduction.components[len(self._orders) :]:
            if self._search is None:
                self._search = Commitments(component, self._depth) if self._depth else ChainSearch(component, PATHWIDTH)
            before = self._search.nodes
            suffix = self._search.find(width, component.n)
            self.nodes += self._search.nodes - before
            if suffix is None:
                self.next_bound = self._search.next_bound
                return None
            self._orders.append(suffix[::-1])
            self._search = None
        return self._reduction.lift(self._orders)
